package grin.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import grin.cli.CommandListing;
import grin.computer.Job;
import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.ResourceDisk;
import grin.kit.Disks;
import grin.kit.Lua;
import grin.kit.User;
import grin.portable.Engines;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every Java member, command, flag and Lua function that a release offered is still there. Additions pass. */
class ReleasedInterfacesTest {
    private static final String RELEASES = "grin.compatibility.RecordedRelease#all";

    @AutoClose
    private final User user = new User();

    private static void assertKept(List<String> released, Collection<String> current) {
        assertThat(released.stream().filter(line -> !current.contains(line)))
                .as("released, but gone or changed")
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theJavaApi(RecordedRelease release) {
        Set<String> released = Set.copyOf(release.lines(RecordedRelease.JAVA_API));

        assertThat(JavaApiListing.breaks(released, JavaApiListing.mainClasses()))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theCommandsAndTheirFlags(RecordedRelease release) {
        assertKept(release.lines(RecordedRelease.COMMANDS), CommandListing.lines());
    }

    @Test
    void theWordsThatNeedNoCommand() {
        assertThat(List.of(user.grin("--version"), user.grin("-V"))).containsOnly("grin " + Grin.version());
        assertThat(List.of(user.grin("-h"), user.grin("help"))).containsOnly(user.grin("--help"));
        assertThat(user.grin("help", "install")).isEqualTo(user.grin("install", "--help"));
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theLuaApiAndGrinGetOnTheJavaCore(RecordedRelease release) {
        assertKept(
                release.lines(RecordedRelease.LUA_API),
                ReleaseRecorder.luaListing(Engines.java(user, Engines.diskWithGrin())));
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theLuaApiAndGrinGetOnThePortableEngine(RecordedRelease release) {
        assertKept(
                release.lines(RecordedRelease.LUA_API),
                ReleaseRecorder.luaListing(Engines.stock(user, Engines.diskWithGrin())));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-u ann -r app -t 1.0 -e out",
                "-user ann -repo app -tag 1.0 -emit-events out",
                "--user ann --repo app --tag 1.0 --emit-events out"
            })
    void theFlagsOfTheOneFileGrin(String line) {
        user.github.release("ann/app", "1.0", "version", "1");
        user.github.release("ann/app", "2.0", "version", "2");
        Disk disk = Lua.disk();

        Lua.Ran ran = Lua.run(
                Engines.stock(user, disk).mount("floppy", new ResourceDisk("grin/installers")),
                Job.program("/floppy/grin.lua", List.of(line.split(" "))),
                "");

        assertThat(ran.output()).as("progress goes to events").isEmpty();
        assertThat(Disks.contents(disk)).containsEntry("out/version", "1");
    }
}
