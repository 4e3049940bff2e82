package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import grin.computer.ComputerBuilder;
import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.disk.Quota;
import grin.disk.ResourceDisk;
import grin.kit.Disks;
import grin.kit.Lua;
import grin.kit.Repository;
import grin.kit.User;
import grin.model.HomeRepository;
import grin.model.Sha256;
import grin.portable.Engines;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** An older Grin, built with a home repository, upgrades itself to this build. */
class SelfUpgradeTest {
    private static final String OLD_VERSION = "2.0.9";
    private static final Map<String, String> NEW = Disks.contents(RuntimeFiles.IMAGE);
    private static Map<String, String> old;
    private static String installer;

    @AutoClose
    private final User user = new User();

    private final Disk disk = Disks.of(old);

    @BeforeAll
    static void buildAnOlderGrin() throws IOException {
        Map<String, String> files = new LuaSources(Path.of(""), OLD_VERSION, "ann/home").runtime();
        files.merge("startup/00-grin.lua", "-- This one differs too.", String::concat);
        old = Disks.contents(Disks.of(files));
        installer = new String(new ResourceDisk("grin/installers").read("grin-get.lua"), ISO_8859_1);
    }

    private static String sums(String script) {
        return "0".repeat(64) + "  grin.lua\n" + Sha256.of(script.getBytes(ISO_8859_1)) + "  grin-get.lua\n";
    }

    private Repository.Release release(String script) {
        return user.github
                .repository("ann/home")
                .release("v" + Grin.version())
                .asset("grin-get.lua", script)
                .asset("SHA256SUMS", sums(script));
    }

    private static Lua.Ran run(ComputerBuilder computer, String... lines) {
        return Lua.run(computer, "shell.run('" + String.join("') shell.run('", lines) + "')");
    }

    private Lua.Ran run(String... lines) {
        return run(Engines.stock(user, disk), lines);
    }

    @Test
    void itUpgradesWithoutTheApiAndAStopAtAnyPointLeavesTheOldGrinOrTheNew() {
        release(installer);
        WatchedDisk watched = new WatchedDisk(disk, new LinkedHashSet<>());

        assertThat(run(Engines.stock(user, watched), "grin-get upgrade --self", "grin-get version")
                        .output())
                .contains("Upgraded Grin 2.0.9 to " + Grin.version() + " from ann/home.")
                .endsWith("Grin " + Grin.version() + " (portable engine)");

        assertThat(Disks.contents(disk)).isEqualTo(NEW);
        assertThat(user.github.apiRequests()).isZero();
        assertThat(watched.states).anyMatch(state -> !state.containsKey("startup/00-grin.lua"));
        for (Map<String, String> state : watched.states) {
            Disk stopped = Disks.of(state);
            String version =
                    Lua.run(Lua.computer(stopped), "print(grin.VERSION)").output();
            assertThat(Disks.contents(stopped)).isEqualTo(version.equals(OLD_VERSION) ? old : NEW);
        }

        Map<String, String> halfWay = new TreeMap<>(watched.states.stream()
                .filter(state -> !state.containsKey("grin/lib/boot"))
                .findFirst()
                .orElseThrow());
        halfWay.keySet().removeIf(path -> path.startsWith("startup/"));
        halfWay.put("startup", "shell.run('/grin/bin/grin-startup.lua')");
        assertThat(Lua.run(Lua.computer(Disks.of(halfWay)), "print(grin.VERSION)")
                        .output())
                .as("with a startup file that keeps the boot file from running")
                .isEqualTo(Grin.version());
    }

    @Test
    void aMirrorComesFirstAndThePackagesStay() {
        user.github.release("bo/app", "1.0", "bin/app", "print('still here')");
        user.github.web.file("/mirror/grin-get.lua", installer);
        user.github.web.file("/mirror/SHA256SUMS", sums(installer));
        String mirror = user.github.web.url() + "/mirror";

        Lua.Ran ran = run(
                Engines.stock(user, disk).setting("grin.servers", mirror),
                "grin-get install bo/app",
                "grin-get upgrade grin",
                "app");

        assertThat(ran.output())
                .contains("to " + Grin.version() + " from " + mirror)
                .endsWith("still here");
    }

    @Test
    void theNewGrinTakesTheServicesOver() {
        release(installer);
        String service = "_G.running = (_G.running or 0) + 1 os.pullEventRaw('terminate') _G.running = _G.running - 1";
        user.github.release("bo/clock", "1.0", "grin.json", "{\"service\": \"tick.lua\"}", "tick.lua", service);

        Lua.Ran ran = Lua.run(Engines.stock(user, disk), """
                for _, line in ipairs({ "install bo/clock", "upgrade --self", "remove clock" }) do
                    shell.run("grin-get", line)
                    print("running: " .. running)
                end
                """);

        assertThat(ran.output().lines().filter(line -> line.startsWith("running")))
                .containsExactly("running: 1", "running: 1", "running: 0");
    }

    @Test
    void whatIsMissingDamagedOrNotNewerChangesNothing() {
        String newer = "-- Grin 99.0: a stand-in\nfs.delete('grin')";
        assertThat(run("grin-get upgrade --self").err()).contains("ann/home has no release");
        release(newer).asset("grin-get.lua", newer + " ");
        assertThat(run("grin-get upgrade --self").err()).contains("grin-get.lua", "SHA-256");
        release("fs.delete('grin')");
        assertThat(run("grin-get upgrade --self").err()).contains("is not Grin's installer");
        release(newer.replace("99.0", "2.0.1"));
        assertThat(run("grin-get upgrade Ann/Home").output())
                .isEqualTo("Grin 2.0.9 is up to date: ann/home has 2.0.1.");
        release(newer);
        Lua.Ran ran = run(
                "grin-get upgrade --self --dry-run",
                "grin-get upgrade --self --offline",
                "grin-get upgrade --self app");
        assertThat(ran.out()).contains("Would upgrade Grin 2.0.9 to 99.0");
        assertThat(ran.err()).contains("this is --offline", "--self upgrades Grin alone");

        assertThat(Disks.contents(disk)).isEqualTo(old);
    }

    @Test
    void aFullDiskKeepsTheOldGrin() throws IOException {
        release(installer);
        ComputerBuilder computer = Engines.stock(user, disk).quota(Quota.usage(disk, "") + 20_000);

        Lua.Ran ran = run(computer, "grin-get upgrade --self", "grin-get version");

        assertThat(ran.err()).contains("Not enough space");
        assertThat(ran.output()).isEqualTo("Grin 2.0.9 (portable engine)");
        assertThat(Disks.contents(disk)).isEqualTo(old);
    }

    @Test
    void theHomeRepositoryIsBuiltInAndAPackageCalledGrinIsStillAPackage() {
        user.github.release("bo/grin", "1.0", "grin.json", "{\"dependencies\": \"ann/home\"}", "smile.lua", "");

        assertThat(run("grin-get install bo/grin", "grin-get upgrade grin").output())
                .isEqualTo("+ bo/grin 1.0\nNothing to change.");
    }

    @Test
    void aBuildWithNoHomeAsksNobody() {
        assumeTrue(HomeRepository.name() == null, "this build has a home repository");

        assertThat(run(Engines.stock(user, Engines.diskWithGrin()), "grin-get upgrade --self")
                        .err())
                .contains("does not know where Grin's releases are");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void theJavaCoreSaysWhatToUpgradeInstead() {
        assertThat(run(Engines.java(user, new MemoryDisk()), "grin-get upgrade --self")
                        .err())
                .contains("Upgrade that program");
    }

    @Test
    void theBuildRefusesAHomeThatIsNoRepository() {
        assertThatThrownBy(() -> new LuaSources(Path.of(""), OLD_VERSION, "https://example.org/ann/home"))
                .hasMessageContaining("Write OWNER/REPO");
    }

    /** A disk that keeps what it held before each write, which is what a computer that stopped there would have. */
    private record WatchedDisk(Disk disk, Set<Map<String, String>> states) implements Disk {
        private Disk remembered() {
            states.add(Disks.contents(disk));
            return disk;
        }

        @Override
        public Stat stat(String path) throws IOException {
            return disk.stat(path);
        }

        @Override
        public List<String> list(String path) throws IOException {
            return disk.list(path);
        }

        @Override
        public SeekableByteChannel open(String path, Mode mode) throws IOException {
            return (mode == Mode.READ ? disk : remembered()).open(path, mode);
        }

        @Override
        public void makeDir(String path) throws IOException {
            remembered().makeDir(path);
        }

        @Override
        public void move(String from, String to) throws IOException {
            remembered().move(from, to);
        }

        @Override
        public void delete(String path) throws IOException {
            remembered().delete(path);
        }
    }
}
