package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.StandInGitHub;
import grin.kit.User;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RunTest {
    @AutoClose
    private final User user = new User();

    private final StandInGitHub github = user.github;

    @Test
    void tryRunsTheExampleAndLeavesNothing() {
        String example = Path.of("examples/hello").toAbsolutePath().toString();
        assertThat(user.grin("try", example)).isEqualTo("Hello, world!");
        assertThat(user.grin("try", example, "--help")).isEqualTo("Hello, --help!");
        assertThat(user.computer).doesNotExist();
        assertThat(github.requests()).isZero();
    }

    @Test
    void tryAsksWhichOfSeveralPrograms() {
        github.release("u/kit", "1", "bin/a.lua", "print('a')", "bin/b.lua", "print('b')");
        assertThat(user.refused("try", "u/kit")).contains("Choose one of a, b with --program");
        assertThat(user.grin("try", "--program", "b", "u/kit")).isEqualTo("b");
    }

    @Test
    void aFailingProgramExitsWithOne() {
        User.write(user.computer, "bad.lua", "print('before') error('boom')");
        User.Result result = user.tries("run", "bad");
        assertThat(result)
                .isEqualTo(new User.Result(
                        1, "before\n", "/bad.lua:1: boom\nstack traceback:\n\t/bad.lua:1: in main chunk\n"));
        assertThat(user.refused("run", "absent")).contains("No such program");
    }

    @Test
    void inTheShellANewPackageWorksAtOnce() {
        github.release("u/tool", "1", "bin/tool", "print('it works')", "help/tool.txt", "About the tool");
        User.Result result = user.typing("mkdir a\ncd a\ngrin-get install u/tool\ntool\nhelp tool\n", "shell");
        assertThat(result.out()).contains("it works", "About the tool");
        assertThat(user.installed()).containsExactly("u/tool/1");
        assertThat(user.tries("run", "grin-get", "install", "u/absent").code()).isEqualTo(1);
    }

    @Test
    void theFolderWorksOnAnUnmodifiedComputer() {
        assertThat(user.lua("print(grin)", "--stock")).isEqualTo("nil");
        github.release("u/lib", "1", "lib/words.lua", "return 'found'");
        user.grin("install", "u/lib");
        assertThat(user.lua("print(grin.engine, (require('words')))", "--stock"))
                .isEqualTo("portable\tfound");
    }

    @Test
    void startupsRunDependenciesFirstUnlessSkipped() {
        github.release("u/app", "1", "bin/startup.lua", "print('app')", "grin.json", "{\"dependencies\": \"u/base\"}");
        github.release("u/base", "1", "boot.lua", "print('base')", "grin.json", "{\"startup\": \"boot.lua\"}");
        user.grin("install", "u/app");
        assertThat(user.lua("print('mine')").lines()).containsExactly("base", "app", "mine");
        assertThat(user.lua("print('mine')", "--no-startup")).isEqualTo("mine");
    }

    @Test
    void oldInstallerScriptsRunOurPrograms() {
        github.release("u/tool", "1", "tool.lua", "print('unpacked')");
        String downloads = "--allow-host=" + github.storage.host();
        for (String[] flags : new String[][] {{downloads}, {downloads, "--stock"}}) {
            String output = user.lua("""
                    shell.run("pastebin", "run", "VuBNx3va", "-u", "u", "-r", "tool", "out")
                    shell.run("out/tool")
                    fs.delete("out")
                    shell.run("pastebin", "run", "HGAmBJiN")
                    print(shell.resolveProgram("grin-get"))""", flags);
            assertThat(output).contains("unpacked", "grin/bin/grin-get");
        }
    }

    @Test
    void theComputerStaysAliveWhileTheCoreDownloads() {
        github.release("u/a", "1", "a.lua", "");
        github.api.holdUntil(() -> Files.exists(user.computer.resolve("ticked")));
        assertThat(user.lua("""
                local ticks, free = 0, nil
                parallel.waitForAny(function() assert(grin.install("u/a")) end,
                    function() while true do sleep(0) ticks = ticks + 1 fs.makeDir("ticked")
                        free = free or fs.getFreeSpace("/") end end)
                print(ticks > 0, fs.getFreeSpace("/") < free)""")).isEqualTo("true\ttrue");
    }

    @Test
    void hooksAreToldAboutTheirPackage() {
        String scripts = "\"scripts\": {\"prepare\": \"p.lua\", \"remove\": \"r.lua\"}";
        String prepare = "print(...) local f = fs.open(select(2, ...) .. '/made', 'w') f.close()";
        github.release(
                "u/app",
                "1",
                "p.lua",
                prepare,
                "r.lua",
                "print('bye')",
                "grin.json",
                "{" + scripts + ", \"dependencies\": \"u/lib\"}");
        github.release("u/lib", "1", "p.lua", prepare, "r.lua", "", "grin.json", "{" + scripts + "}");

        assertThat(user.grin("install", "u/app", "--dry-run")).contains("Would run u/lib 1: prepare (p.lua)");
        assertThat(user.succeeds("install", "u/app").err())
                .containsSubsequence("u/lib/1\tgrin/packages/u/lib/1\ttrue", "u/app/1\tgrin/packages/u/app/1\tfalse");
        assertThat(user.succeeds("remove", "u/app").err())
                .contains("u/app: bye")
                .doesNotContain("saved");
    }

    @Test
    void aFailingPrepareUndoesTheUpgrade() {
        github.release("u/app", "1", "a.lua", "1");
        user.grin("install", "u/app");
        User.write(user.computer, "grin/packages/u/app/1/a.lua", "edited");
        github.release(
                "u/app", "2", "p.lua", "error('no turtle')", "grin.json", "{\"scripts\": {\"prepare\": \"p.lua\"}}");

        assertThat(user.refused("upgrade")).contains("no turtle", "--no-scripts");
        assertThat(user.grin("upgrade", "--no-scripts")).isEqualTo("Upgraded u/app 1 -> 2");
    }
}
