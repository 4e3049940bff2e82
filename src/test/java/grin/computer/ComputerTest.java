package grin.computer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.computer.Outcome.Kind;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.SubDisk;
import grin.kit.Lua;
import grin.model.GrinException;
import grin.vm.Native;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.luaj.vm2.LuaValue;

class ComputerTest {
    @TempDir
    Path temp;

    /** A computer with a global function {@code host} that runs Java. */
    private static ComputerBuilder withHost(ComputerBuilder builder, Consumer<Computer> action) {
        return builder.onBoot((computer, vm) -> vm.globals().set("host", new Native("host", args -> {
            action.accept(computer);
            return LuaValue.NONE;
        })));
    }

    @Test
    void startupRunsInTheGamesOrderAndThenTheProgramWithItsArguments() {
        Disk disk = Lua.disk(
                "startup.lua", "print('first')",
                "startup/b", "print('third') shell.setPath(shell.path() .. ':/bin')",
                "startup/.a", "print('second')",
                "bin/show.lua", "print(table.concat({ ... }, '|'))");
        Job job = Job.program("show", List.of("two words", "", "\"quoted\""));

        assertThat(Lua.run(Lua.computer(disk), job, "").output())
                .isEqualTo("first\nsecond\nthird\ntwo words||\"quoted\"");
        assertThat(Lua.run(Lua.computer(disk), job.withoutStartup(), "").outcome())
                .isEqualTo(new Outcome(Kind.NO_PROGRAM, "show: No such program"));
    }

    @Test
    void aRunLeavesNothingOnTheDisk() {
        assertThat(Lua.run(Lua.computer(new FolderDisk(temp.resolve("0"))), "print(1)")
                        .output())
                .isEqualTo("1");
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void aProgramThatRebootsIsNotRunAgain() {
        assertThat(Lua.output("print('once') os.reboot()")).isEqualTo("once");
    }

    @Test
    void aStartupThatShutsDownFailsTheJob() {
        assertThat(Lua.run(Lua.computer(Lua.disk("startup", "os.shutdown()")), "")
                        .outcome()
                        .message())
                .contains("before the program could run");
    }

    @Test
    void mountsReachDeepAndOverlaysMergeWithTheRom() {
        Disk extra = Lua.disk("tool.lua", "");
        ComputerBuilder computer = Lua.computer(Lua.disk("a/own", ""))
                .mount("a/b/c", extra)
                .mount("a/single.lua", new SubDisk(extra, "tool.lua"))
                .romOverlay(Lua.disk("autorun/hello.lua", "print('autorun')"))
                .setting("colour", "red")
                .size(30, 10);

        assertThat(Lua.run(computer, """
                                print(table.concat(fs.list("a"), " "), fs.isDir("a/b"), fs.exists("a/b/c/tool.lua"))
                                print(fs.isReadOnly("a/b"), fs.isReadOnly("a/b/c"), fs.isDir("a/single.lua"))
                                print(settings.get("colour"), http, term.getSize())
                                """).output().lines())
                .containsExactly("autorun", "b own single.lua\ttrue\ttrue", "false\ttrue\tfalse", "red\tnil\t30\t10");
    }

    @Test
    void theQuotaIsRecountedOnRequest() {
        Disk disk = Lua.disk();
        ComputerBuilder computer = withHost(Lua.computer(disk).quota(5000), on -> {
            try {
                disk.write("behind", new byte[2000]);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            on.files().recount();
        });

        assertThat(Lua.run(computer, "print(fs.getFreeSpace('')) host() print(fs.getFreeSpace(''))")
                        .output())
                .isEqualTo("5000\n3000");
    }

    @Test
    void backgroundWorkAnswersByEvent() {
        ComputerBuilder computer =
                withHost(Lua.computer(), on -> on.inBackground(() -> on.queueEvent("done", List.of("a", 2))));

        assertThat(Lua.run(computer, "host() local name, list = os.pullEvent() print(name, table.unpack(list))")
                        .output())
                .isEqualTo("done\ta\t2");
    }

    @Test
    void theWatchdogWarnsOnceAndThenShutsTheComputerDown() {
        ComputerBuilder computer = Lua.computer()
                .onBoot((on, vm) -> vm.globals().set("hurry", new Native("", args -> {
                    vm.limitTime(Duration.ofMillis(100), Duration.ofSeconds(args.integer(1)));
                    return LuaValue.NONE;
                })));
        Lua.Ran ran = Lua.run(
                computer, "print(pcall(function() hurry(60) while true do end end)) hurry(0) repeat until false");

        assertThat(ran.out()).startsWith("false").contains("Too long without yielding");
        assertThat(ran.outcome().kind()).isEqualTo(Kind.CRASHED);
        assertThat(ran.outcome().message()).contains("Too long without yielding");
    }

    @Test
    void theTimeoutEndsBothABusyAndAnIdleProgram() {
        for (String code : List.of("while true do end", "os.pullEvent('never')")) {
            assertThat(Lua.run(Lua.computer().timeout(Duration.ofMillis(400)), code)
                            .outcome())
                    .isEqualTo(new Outcome(Kind.TIMED_OUT, "timed out after 0.4 s."));
        }
    }

    @Test
    void twoComputersShareNothing() {
        String look = "print(shared, ('').shared, os.getComputerLabel(), fs.exists('f'), rs.getOutput('top'))";
        StringBuilder other = new StringBuilder();
        ComputerBuilder computer = withHost(Lua.computer(), on -> other.append(Lua.output(look)));

        String own = Lua.run(computer, """
                        _G.shared, string.shared = 1, 2
                        os.setComputerLabel("one") fs.makeDir("f") rs.setOutput("top", true)
                        host()
                        """ + look).output();

        assertThat(own).isEqualTo("1\t2\tone\ttrue\ttrue");
        assertThat(other).hasToString("nil\tnil\tnil\tfalse\tfalse");
    }

    @Test
    void closingLeavesNoThread() throws InterruptedException {
        Set<Thread> used = ConcurrentHashMap.newKeySet();
        ComputerBuilder computer = withHost(Lua.computer(), on -> {
            used.add(Thread.currentThread());
            on.inBackground(() -> {
                used.add(Thread.currentThread());
                on.close();
                try {
                    new CountDownLatch(1).await();
                } catch (InterruptedException expected) {
                    Thread.currentThread().interrupt();
                }
            });
        });

        Outcome outcome = Lua.run(computer, "coroutine.wrap(function() host() coroutine.yield() end)() while 1 do end")
                .outcome();

        assertThat(outcome.kind()).isEqualTo(Kind.STOPPED);
        used.remove(Thread.currentThread());
        assertThat(used).isNotEmpty();
        for (Thread thread : used) {
            thread.join(30_000);
            assertThat(thread.isAlive()).as(thread.getName()).isFalse();
        }
    }

    @Test
    void aRomThatIsNotOneIsNamed() throws IOException {
        Path text = Files.writeString(temp.resolve("notes.jar"), "notes");

        assertThatThrownBy(() -> Rom.from(temp.resolve("gone"))).hasMessageContaining("no such file");
        assertThatThrownBy(() -> Rom.from(text)).hasMessageContaining("notes.jar: it is not a jar");
        assertThatThrownBy(() -> Rom.from(temp))
                .isInstanceOf(GrinException.class)
                .hasMessageContaining("holds no ROM");
    }

    @Test
    void aRomThatCrashesSaysWhy() throws IOException {
        Path lua = Files.createDirectories(temp.resolve("data/computercraft/lua/rom"))
                .getParent();
        Files.writeString(lua.resolve("bios.lua"), "term.write('Booting') error('no luck')");

        assertThat(Lua.run(Lua.computer().rom(Rom.from(temp)), "").outcome())
                .isEqualTo(new Outcome(Kind.CRASHED, "the computer crashed: bios.lua:1: no luck\nBooting"));
    }
}
