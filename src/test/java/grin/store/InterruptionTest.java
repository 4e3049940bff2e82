package grin.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.core.Grin;
import grin.core.Hook;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.kit.Disks;
import grin.kit.User;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import grin.source.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InterruptionTest {
    @AutoClose
    private final User user = new User();

    private Map<String, String> withEditsAndAnUpgradeWaiting(String manifest) throws IOException {
        Disk disk = new MemoryDisk();
        user.github.release("u/app", "1", "a.lua", "1", "b/c.cfg", "1", "grin.json", "{\"dependencies\": \"old/lib\"}");
        user.github.release("old/lib", "1", "l.lua", "1");
        user.library(disk).build().install("u/app");
        disk.write("grin/packages/u/app/1/a.lua", new byte[] {'e'});
        disk.write("grin/packages/u/app/1/b/c.cfg", new byte[] {'k'});
        user.github.release("u/app", "2", "a.lua", "2", "grin.json", manifest);
        user.github.release("new/lib", "1", "l.lua", "1");
        return Disks.contents(disk);
    }

    private static Map<String, String> filesOnly(Map<String, String> contents) {
        Map<String, String> files = new HashMap<>(contents);
        files.keySet().removeIf(path -> path.endsWith("/"));
        return files;
    }

    /** Fails each operation of a change in turn, and expects the old files or the new ones after the next command. */
    private void survivesEveryFailure(
            Map<String, String> start, boolean killed, Hook.Runner hooks, Consumer<Grin> change) {
        try (Sources sources = user.library(new MemoryDisk()).openSources()) {
            List<Map<String, String>> outcomes = new ArrayList<>();
            List<Boolean> reportedDone = new ArrayList<>();
            for (int nth = 1; ; nth++) {
                Disk disk = Disks.of(start);
                FailingDisk failing = new FailingDisk(disk, nth, killed);
                try {
                    change.accept(
                            user.library(failing).sources(sources).hooks(hooks).build());
                    reportedDone.add(true);
                } catch (GrinException e) {
                    reportedDone.add(false);
                }
                user.library(disk).build().list();
                outcomes.add(filesOnly(Disks.contents(disk)));
                if (!failing.hasFailed()) {
                    break;
                }
            }
            Map<String, String> before = filesOnly(start);
            Map<String, String> after = outcomes.get(outcomes.size() - 1);
            assertThat(outcomes).hasSizeGreaterThan(20);
            for (int i = 0; i < outcomes.size(); i++) {
                boolean mayBeNew = reportedDone.get(i) || killed;
                assertThat(outcomes.get(i).equals(mayBeNew ? after : before)
                                || (!reportedDone.get(i) && outcomes.get(i).equals(before)))
                        .as("after failure %d: %s", i + 1, outcomes.get(i).keySet())
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFirstInstallIsWholeOrAbsent(boolean killed) {
        user.github.release("u/app", "1", "a.lua", "1");
        survivesEveryFailure(Map.of(), killed, (hook, grin) -> {}, grin -> grin.install("u/app"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUpgradeLosesNoEdit(boolean killed) throws IOException {
        Map<String, String> start =
                withEditsAndAnUpgradeWaiting("{\"dependencies\": \"new/lib\", \"keep\": \"*.cfg\"}");
        survivesEveryFailure(start, killed, (hook, grin) -> {}, grin -> grin.upgrade(List.of(), false));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUpgradeWithAHookIsWholeOrTakenBack(boolean hookFails) throws IOException {
        Map<String, String> start = withEditsAndAnUpgradeWaiting("{\"scripts\": {\"prepare\": \"a.lua\"}}");
        Hook.Runner hooks = (hook, grin) -> {
            if (hookFails) {
                throw new GrinException(GrinException.Kind.SCRIPT, "no");
            }
        };
        survivesEveryFailure(start, true, hooks, grin -> grin.upgrade(List.of(), false));
    }

    /** A computer with a placed package that displaced the player's files, and whose next version reshapes them. */
    private Map<String, String> withPlacedFiles(String nextManifest) throws IOException {
        Disk disk = Disks.of(Map.of("a", "mine", "b/x", "mine too", "startup/own.lua", "also mine"));
        user.github.release("u/os", "1", "a/f", "1", "a/g", "1", "b", "1", "startup", "1");
        user.library(disk).build().install(List.of(new Requirement(Spec.parse("u/os"), Options.NONE.with("at", "/"))));
        disk.write("a/f", new byte[] {'e'});
        user.github.release("u/os", "2", "a", "2", "c/d", "2", "startup", "2", "grin.json", nextManifest);
        return Disks.contents(disk);
    }

    @Test
    void placedFilesAreUpgradedAndRemovedWholeOrNotAtAll() throws IOException {
        Map<String, String> start = withPlacedFiles("{}");
        survivesEveryFailure(start, true, (hook, grin) -> {}, grin -> grin.upgrade(List.of(), false));
        survivesEveryFailure(start, true, (hook, grin) -> {}, grin -> grin.remove("u/os"));
    }

    @Test
    void placedFilesAreTakenBackAfterAHookFails() throws IOException {
        Map<String, String> start = withPlacedFiles("{\"scripts\": {\"prepare\": \"a\"}}");
        Hook.Runner hooks = (hook, grin) -> {
            throw new GrinException(GrinException.Kind.SCRIPT, "no");
        };
        survivesEveryFailure(start, true, hooks, grin -> grin.upgrade(List.of(), false));
    }

    @Test
    void aKilledProcessLeavesTheOldSetOrTheNewAtTheNextBoot() throws Exception {
        for (String version : List.of("1", "2")) {
            Map<String, byte[]> files = new HashMap<>();
            for (int i = 0; i < 400; i++) {
                files.put("f" + i, new byte[] {(byte) version.charAt(0)});
            }
            user.github.release("u/app", version, files);
        }
        user.grin("install", "u/app@1");
        Path change = user.computer.resolve("grin/.change");
        for (String moment : List.of("0", "journal")) {
            Process process = user.process(List.of(), "install", "u/app@2").start();
            while (process.isAlive() && !Files.exists(change.resolve(moment))) {
                Thread.onSpinWait();
            }
            process.destroyForcibly().waitFor();

            assertThat(user.lua("print(#grin.list(), #grin.verify(), fs.exists('grin/.change'))", "--stock"))
                    .isEqualTo("1\t0\tfalse");
            user.grin("install", "u/app@1");
        }
    }

    @Test
    void twoProcessesOnOneComputerWaitForTheFolderLock() throws Exception {
        List<Process> processes = new ArrayList<>();
        for (String name : List.of("u/a", "u/b")) {
            user.github.release(name, "1", "grin.json", "{\"dependencies\": \"u/shared\"}");
        }
        user.github.release("u/shared", "1", "s.lua", "");
        user.github.delay(Duration.ofMillis(100));
        for (String name : List.of("u/a", "u/b")) {
            processes.add(user.process(List.of(), "install", name).start());
        }
        for (Process process : processes) {
            String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(errors).isZero();
        }
        assertThat(user.grin("list", "--tree").lines())
                .containsExactly("u/a 1", "`-- u/shared 1", "u/b 1", "`-- u/shared 1");
    }
}
