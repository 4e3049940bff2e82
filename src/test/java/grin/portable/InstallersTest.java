package grin.portable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import grin.computer.Job;
import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.disk.Quota;
import grin.disk.ResourceDisk;
import grin.kit.Archives;
import grin.kit.Disks;
import grin.kit.Lua;
import grin.kit.User;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class InstallersTest {
    private static final Disk INSTALLERS = new ResourceDisk("grin/installers");
    private static final Map<String, String> RUNTIME = Disks.contents(RuntimeFiles.IMAGE);

    @AutoClose
    private final User user = new User();

    /** An installer as Pastebin serves it. */
    private static String pasted(String name) throws IOException {
        return new String(INSTALLERS.read(name), ISO_8859_1).replace("\n", "\r\n");
    }

    private Lua.Ran bootstrap(Disk disk, long quota, String then) throws IOException {
        return Lua.run(
                Lua.computer(disk).quota(quota).mount("floppy", Lua.disk("setup.lua", pasted("grin-get.lua"))),
                "assert(shell.run('/floppy/setup.lua')) " + then);
    }

    private Lua.Ran oneFile(Disk disk, String... arguments) throws IOException {
        return Lua.run(
                Engines.stock(user, disk).mount("floppy", Lua.disk("grin.lua", pasted("grin.lua"))),
                Job.program("/floppy/grin.lua", List.of(arguments)),
                "");
    }

    @Test
    void theyAreAsciiAndWithinTheirSizes() throws IOException {
        assertThat((pasted("grin.lua") + pasted("grin-get.lua")).replaceAll("[ -~\r\n]", ""))
                .isEmpty();
        assertThat(pasted("grin.lua").length()).isLessThanOrEqualTo(36_000);
        assertThat(pasted("grin-get.lua").length()).isLessThan(512_000);
        assertThat(Quota.usage(RuntimeFiles.IMAGE, "")).isLessThanOrEqualTo(120_000);
    }

    @Test
    void theOneFileGrinWorksPastTheApisLimit() throws IOException {
        user.github.release("ann/app", "1.0", "old", "1");
        user.github.release("ann/app", "2.0", "new", "2");
        user.github.requestsLeft(0);
        Disk disk = new MemoryDisk();

        assertThat(oneFile(disk, "-u", "ann", "-r", "app", "a").output()).contains("goes by the tags of ann/app");
        oneFile(disk, "-u", "ann", "-r", "app", "-t", "1.0", "b").output();

        assertThat(Disks.contents(disk).keySet()).containsExactly("a/", "a/new", "b/", "b/old");
    }

    @Test
    void theOneFileGrinLeavesOnlyTheRelease() throws IOException {
        user.github.release("ann/app", "1.0", "old", "1");
        user.github.repository("ann/app").release("2.0").asset("app.tar.gz", Archives.tarGz("app-2/bin/new", "2"));
        user.github.repository("ann/tagged").tag("v3", "three", "3");
        Disk disk = new MemoryDisk();

        assertThat(oneFile(disk, "-u", "ann", "-r", "app", "a").output())
                .endsWith("Unpacking into /a\ngrin installation complete");
        oneFile(disk, "-user", "ann", "-repo", "app", "-tag", "1.0", "-e", "b").output();
        assertThat(oneFile(disk, "-u", "ann", "-r", "tagged", "c").output()).contains("this is the tag v3");

        assertThat(Disks.contents(disk).keySet())
                .containsExactly("a/", "a/bin/", "a/bin/new", "b/", "b/old", "c/", "c/three");
    }

    @Test
    void theOneFileGrinFailsWithoutWriting() throws IOException {
        user.github.release("ann/app", "1.0", "a", "1").digest("sha256:" + "0".repeat(64));
        user.github.release("ann/app", "0.9", "large", "x".repeat(1_100_000));
        Disk disk = new MemoryDisk();

        assertThat(oneFile(disk, "-u", "ann", "-r", "app", "out").err()).contains("ann/app", "SHA-256");
        assertThat(oneFile(disk, "-u", "ann", "-r", "app", "-t", "0.9", "out").err())
                .contains("Not enough space");
        assertThat(oneFile(disk, "-u", "ann", "-r", "app", "-t", "7", "out").err())
                .contains("It has 1.0, 0.9");
        assertThat(Disks.contents(disk)).isEmpty();
    }

    @Test
    void theBootstrapNeedsNoNetworkAndWorksAtOnce() throws IOException {
        Disk disk = new MemoryDisk();

        String output =
                bootstrap(disk, Quota.DEFAULT, "shell.run('grin-get list')").output();

        assertThat(output).contains("is ready").endsWith("No packages are installed.");
        assertThat(Disks.contents(disk)).isEqualTo(RUNTIME);
    }

    @Test
    void theBootstrapReplacesTheOriginalAndNothingElse() throws IOException {
        Map<String, String> kept = Map.of(
                "grin/bin/mine", "the player's",
                "grin/packages/ann/app/1.0/bin/app", "print('still here')",
                "grin/packages/ann/app/releases.json", "[]",
                "startup.lua", "shell.run('grin/bin/grin-startup.lua')");
        Map<String, String> original = new TreeMap<>(kept);
        for (String path : List.of(
                "bin/grin-get",
                "bin/grin-install.lua",
                "bin/grin-remove.lua",
                "bin/grin-setup.lua",
                "lib/grin",
                "packages/Team-CC-Corp/Grin/1.2.4/lib/json",
                "packages/Team-CC-Corp/Grin/releases.json")) {
            original.put("grin/" + path, "");
        }
        original.put("grin/bin/grin-startup.lua", "_G.grin = { getGrinDir = print }");
        Disk disk = Disks.of(original);

        String output = bootstrap(disk, Quota.DEFAULT, "shell.run('app')").output();

        Map<String, String> wanted = new TreeMap<>(RUNTIME);
        wanted.putAll(kept);
        assertThat(output).endsWith("still here");
        assertThat(Disks.contents(disk)).isEqualTo(Disks.contents(Disks.of(wanted)));
    }

    @Test
    void theBootstrapAndTheJavaCoreDeleteTheModuleFilesOfAnOlderGrin() throws IOException {
        user.github.release("ann/app", "1.0", "app.lua", "");
        Map<String, String> older = new TreeMap<>();
        for (String name :
                "engine.api.lua engine.pack index.json journal.lua model.range.lua util.lua mine.lua".split(" ", -1)) {
            older.put("grin/lib/" + name, "");
        }
        Disk bootstrapped = Disks.of(older);
        Disk changed = Disks.of(older);

        bootstrap(bootstrapped, Quota.DEFAULT, "").output();
        Engines.core(user, changed).install("ann/app");

        for (Disk disk : List.of(bootstrapped, changed)) {
            assertThat(disk.list("grin/lib"))
                    .filteredOn(name -> !RUNTIME.containsKey("grin/lib/" + name))
                    .containsExactly("mine.lua");
        }
    }

    /** If this fails, an install has come to need another module: name it in {@code PackPlan}. */
    @Test
    void anInstallFromGitHubOpensNoPackOfRarerCommands() throws IOException {
        user.github.release("ann/app", "1.0", "bin/app", "print('installed')");
        Disk disk = Engines.diskWithGrin();
        disk.delete("grin/lib/commands.pack");
        disk.delete("grin/lib/other.pack");

        assertThat(Lua.run(Engines.stock(user, disk), "shell.run('grin-get install ann/app') shell.run('app')")
                        .output())
                .endsWith("installed");
    }

    @Test
    void theBootstrapUnderItsOwnNameDoesNotHideGrinGet() throws IOException {
        Disk disk = Lua.disk("grin-get.lua", pasted("grin-get.lua"));

        Lua.Ran ran = Lua.run(Lua.computer(disk), "shell.run('grin-get') shell.run('grin-get list')");

        assertThat(ran.output()).contains("is now /grin-setup.lua").endsWith("No packages are installed.");
        assertThat(Disks.contents(disk)).containsEntry("grin-setup.lua", pasted("grin-get.lua"));
    }

    @Test
    void theBootstrapLeavesANewerGrinAlone() throws IOException {
        Disk disk = Engines.diskWithGrin();
        disk.move(RuntimeFiles.BUILT_IN + "/" + RuntimeFiles.version(), RuntimeFiles.BUILT_IN + "/10.0.0");
        disk.write("grin/bin/grin-startup.lua", "print('the newer one')".getBytes(ISO_8859_1));
        Map<String, String> before = Disks.contents(disk);

        assertThat(bootstrap(disk, Quota.DEFAULT, "").output()).contains("Grin 10.0.0 is ready", "the newer one");
        assertThat(Disks.contents(disk)).isEqualTo(before);
    }

    @Test
    void theBootstrapMendsADamagedGrin() throws IOException {
        Disk disk = Engines.diskWithGrin();
        disk.write("grin/lib/shell.pack", new byte[0]);

        bootstrap(disk, Quota.DEFAULT, "assert(shell.run('grin-get list'))").output();

        assertThat(Disks.contents(disk)).isEqualTo(RUNTIME);
    }

    @Test
    void theBootstrapLeavesAStartupFileAloneAndSaysWhatToDo() throws IOException {
        Disk disk = Lua.disk("startup", "-- mine");

        Lua.Ran ran = bootstrap(disk, Quota.DEFAULT, "assert(grin)");

        assertThat(ran.err()).contains("Your /startup keeps the game from running");
        assertThat(ran.output()).contains("shell.run(\"/grin/bin/grin-startup.lua\")");
        assertThat(Disks.contents(disk)).containsEntry("startup", "-- mine");
    }

    @Test
    void theBootstrapRefusesADiskThatIsTooSmall() throws IOException {
        Disk disk = new MemoryDisk();

        assertThat(bootstrap(disk, 30_000, "").err()).contains("the disk has 30,000 free");
        assertThat(Disks.contents(disk)).isEmpty();
    }

    @Test
    void aBootFinishesAChangeToGrinsOwnFiles() throws IOException {
        Disk disk = Engines.diskWithGrin();
        disk.move("grin/lib", "grin/.change/1");
        disk.write("grin/.change/journal", "put\tgrin/.change/1\tgrin/lib\n".getBytes(ISO_8859_1));

        assertThat(Lua.run(Lua.computer(disk), "print(grin.engine)").output()).isEqualTo("portable");
        assertThat(Disks.contents(disk)).isEqualTo(RUNTIME);
    }

    @Test
    void theFirstBootWritesAnIndexAndTheNextOpensNoPack() throws IOException {
        user.github.release("ann/app", "1.0", "lib/app.lua", "return 'found'");
        Disk disk = new MemoryDisk();
        Engines.core(user, disk).install("ann/app");
        disk.write("grin/packages/by/hand/1/hand.lua", "return 'too'".getBytes(ISO_8859_1));
        String program = "print(require('app') .. ' ' .. require('hand'))";

        deletePacksBut(disk, "run.pack", "shell.pack", "state.pack");
        assertThat(Lua.run(Lua.computer(disk), program).output()).isEqualTo("found too");
        deletePacksBut(disk);
        assertThat(Lua.run(Lua.computer(disk), program).output()).isEqualTo("found too");
    }

    @Test
    void aBootWithNoPackagesOpensNoPack() throws IOException {
        Disk disk = Engines.diskWithGrin();
        deletePacksBut(disk);

        assertThat(Lua.run(Lua.computer(disk), "print(#grin.list())").output()).isEqualTo("0");
    }

    @Test
    void aBootNoticesWhatTheJavaCoreChanged() {
        user.github.release("ann/app", "1.0", "app.lua", "");
        user.github.release("ann/lib", "1.0", "lib.lua", "");
        Disk disk = new MemoryDisk();
        String program = "for _, package in ipairs(grin.list()) do print(package.id) end";
        Engines.core(user, disk).install("ann/app");
        assertThat(Lua.run(Lua.computer(disk), program).output()).isEqualTo("ann/app/1.0");

        Engines.core(user, disk).install("ann/lib");

        assertThat(Lua.run(Lua.computer(disk), program).output()).isEqualTo("ann/app/1.0\nann/lib/1.0");
    }

    private static void deletePacksBut(Disk disk, String... kept) throws IOException {
        for (String name : disk.list("grin/lib")) {
            if (name.endsWith(".pack") && !List.of(kept).contains(name)) {
                disk.delete("grin/lib/" + name);
            }
        }
    }

    @Test
    void theRuntimeWorksFromTheRomInLowerCase() {
        user.github.release("Ann/App", "1.0", "bin/app", "print(json.encode({ 1 }))");
        Map<String, String> rom =
                new TreeMap<>(Map.of("autorun/grin.lua", "shell.run('/rom/grin/bin/grin-startup.lua')"));
        RUNTIME.forEach((path, text) -> rom.put(path.toLowerCase(Locale.ROOT), text));
        Disk disk = new MemoryDisk();

        String output = Lua.run(
                        Engines.stock(user, disk).romOverlay(Disks.of(rom)),
                        "shell.run('grin-get install Ann/App') shell.run('app') shell.run('grin-get --version')")
                .output();

        assertThat(output).isEqualTo("+ Ann/App 1.0\n[1]\nGrin " + Grin.version() + " (portable engine)");
        assertThat(Disks.contents(disk)).containsKey("grin/grin.lock").doesNotContainKey("grin/lib/");
    }
}
