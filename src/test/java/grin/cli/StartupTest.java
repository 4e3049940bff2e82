package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.computer.ComputerKind;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.kit.Lua;
import grin.kit.User;
import grin.portable.Engines;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What runs at boot, as the {@code grin} command sets it and as a booted computer shows it. */
class StartupTest {
    @AutoClose
    private final User user = new User();

    private void installHi() {
        user.github.release("ann/hi", "1.0", "bin/hi.lua", "print('hello from hi')", "lib/word.lua", "return 'found'");
        user.grin("install", "ann/hi");
    }

    @Test
    void aChoiceHoldsOnBothEnginesAndGoesWithItsPackage() {
        user.github.release("ann/clock", "1.0", "bin/startup.lua", "print('tick')");
        user.grin("install", "ann/clock");
        assertThat(user.grin("startup")).matches("ann/clock +startup +on\\s*");
        assertThat(user.lua("")).contains("tick");

        user.grin("startup", "clock", "background");
        assertThat(user.lua("") + user.lua("", "--stock")).isBlank();
        assertThat(user.computer.resolve("grin/logs/ann+clock.log")).hasContent("tick\ntick");
        assertThat(user.grin("startup", "--json")).contains("\"background\"", "/grin/logs/ann+clock.log");

        user.grin("remove", "clock");
        user.grin("install", "ann/clock");
        assertThat(user.grin("startup")).matches("ann/clock +startup +on\\s*");
    }

    @Test
    void aServiceThatCrashesStaysOffTheConsole() {
        user.github.release("ann/weak", "1.0", "grin.json", "{\"service\": \"s.lua\"}", "s.lua", "error('broke')");
        user.grin("install", "ann/weak");
        User.write(user.computer, "p.lua", "print('mine')");
        assertThat(user.tries("run", "p")).isEqualTo(new User.Result(0, "mine\n", ""));
        assertThat(user.computer.resolve("grin/logs/ann+weak.log")).content().contains("broke");
    }

    @ParameterizedTest
    @EnumSource(names = {"NORMAL", "TURTLE"})
    void aServiceAnswersWhileAProgramRunsOnAComputerWithoutTabs(ComputerKind kind) {
        String echo = "while true do os.queueEvent('pong', select(2, os.pullEvent('ping'))) end";
        user.github.release("ann/echo", "1.0", "grin.json", "{\"service\": \"s.lua\"}", "s.lua", echo);
        Disk disk = new MemoryDisk();
        Engines.core(user, disk).install("ann/echo");
        String ask = "os.queueEvent('ping', 7) print((select(2, os.pullEvent('pong'))))";
        assertThat(Lua.run(Engines.stock(user, disk).kind(kind), ask).output()).isEqualTo("7");
    }

    @Test
    void wrongChoicesAreRefused() {
        installHi();
        assertThat(user.refused("startup", "hi", "off")).contains("ann/hi has no startup or service");
        assertThat(user.refused("startup", "ann/none", "off")).contains("is not installed");
        assertThat(user.tries("startup", "hi").err()).contains("Choose on, off or background");
    }

    @Test
    void aUsersOwnCommandOfThatNameStillWins() {
        installHi();
        user.grin("config", "set", "aliases.startup", "list");
        User.Result result = user.succeeds("startup");
        assertThat(result.out()).contains("ann/hi");
        assertThat(result.err()).contains("Your own command startup hides Grin's");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/grin/bin/grin-startup.lua", "/startup/00-grin.lua"})
    void theStartupFileThatStartsGrinCanRequireALibrary(String script) {
        installHi();
        User.write(user.computer, "startup.lua", "shell.run('" + script + "') print((require('word')))");
        assertThat(user.lua("", "--stock")).isEqualToIgnoringNewLines("found");
    }

    @Test
    void grinGetStartsGrinWhereNoStartupFileDid() {
        installHi();
        assertThat(user.lua("shell.run('/grin/bin/grin-get list') shell.run('hi')", "--stock", "--no-startup"))
                .contains("ann/hi 1.0", "hello from hi");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "shell.run('shell')",
                "if not _G.once then _G.once = true os.run({}, 'rom/programs/shell.lua') end",
                "write('$ ') term.setCursorBlink(true) while true do os.pullEvent('char') end"
            })
    void aProgramRunsOnceWhenAStartupReplacesTheShell(String startup) {
        installHi();
        User.write(user.computer, "startup/zz.lua", startup);
        assertThat(user.grin("run", "hi")).containsOnlyOnce("hello from hi");
        assertThat(user.grin("run", "--stock", "hi")).containsOnlyOnce("hello from hi");
    }

    @Test
    void aStartupsQuestionIsNotTakenForAShell() {
        installHi();
        User.write(user.computer, "startup.lua", "write('name> ') print('got ' .. read())");
        assertThat(user.typing("ann\n", "run", "hi").out()).containsSubsequence("got ann", "hello from hi");
    }
}
