package grin.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import grin.computer.ComputerBuilder;
import grin.core.Grin;
import grin.disk.Disk;
import grin.kit.Disks;
import grin.kit.Lua;
import grin.kit.User;
import grin.portable.Engines;
import grin.store.RuntimeFiles;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Installers that released versions wrote still work on a computer that has today's Grin. They leave a newer Grin in
 * place and call its private modules, so those calls have to keep working.
 */
class ReleasedInstallersTest {
    private static final String RELEASES = "grin.compatibility.RecordedRelease#all";
    /** An installer reports the first later version that the disk lists, so this also sorts before today's as text. */
    private static final String NEWER = "100.0.0";

    private static final String INSTALL = "shell.run('/floppy/install.lua')";
    private static final String INSTALL_AND_RUN = "assert(" + INSTALL + ") assert(shell.run('app', 'bo'))";

    @AutoClose
    private final User user = new User();

    /** Today's Grin. An installer would replace one of its own version, so the disk also shows a later one. */
    private static Disk diskWithNewerGrin() {
        Map<String, String> files = new TreeMap<>(Disks.contents(RuntimeFiles.IMAGE));
        String builtIn = RuntimeFiles.BUILT_IN + "/";
        Disks.contents(RuntimeFiles.IMAGE)
                .forEach((path, text) -> files.put(path.replace(builtIn + Grin.version(), builtIn + NEWER), text));
        // With this, the file differs from every installer's copy, and so shows whether it was replaced.
        files.merge("grin/bin/grin-startup.lua", "\n-- The newer Grin.", String::concat);
        return Disks.of(files);
    }

    private Lua.Ran run(ComputerBuilder computer, String installer, String code) {
        String script = installer.replace(RecordedRelease.GITHUB_PLACEHOLDER, user.github.web.url());
        return Lua.run(computer.mount("floppy", Lua.disk("install.lua", script)), code);
    }

    private void assertInstallsWithTodaysEngine(String installer) {
        Disk disk = diskWithNewerGrin();
        Map<String, String> runtime = Disks.contents(disk);

        String output =
                run(Engines.stock(user, disk), installer, INSTALL_AND_RUN).output();

        assertThat(output)
                .contains("Grin " + NEWER + " is ready", "ann/app 0.1.0 is installed")
                .endsWith("HELLO, BO");
        assertThat(Disks.contents(disk)).containsAllEntriesOf(runtime).containsKey("grin/grin.lock");
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void anEmbeddedInstallerRunsOnThePortableEngine(RecordedRelease release) {
        assertInstallsWithTodaysEngine(release.text(RecordedRelease.EMBEDDED_INSTALLER));

        assertThat(user.github.web.requests()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void aDownloadingInstallerRunsOnThePortableEngine(RecordedRelease release) {
        byte[] library = release.text(RecordedRelease.LIBRARY_ASSET).getBytes(ISO_8859_1);
        user.github.repository("ann/loud").release("1.0").asset(RecordedRelease.LIBRARY_ASSET, library);

        assertInstallsWithTodaysEngine(release.text(RecordedRelease.DOWNLOADING_INSTALLER));

        assertThat(user.github.web.requests()).isNotEmpty();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void anInstallerRunsBesideTheJavaCore(RecordedRelease release) {
        String installer = release.text(RecordedRelease.EMBEDDED_INSTALLER);

        assertThat(run(Engines.java(user, Lua.disk()), installer, INSTALL_AND_RUN)
                        .output())
                .endsWith("HELLO, BO");
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void anInstallerCanSayWhyItFailed(RecordedRelease release) {
        String installer = release.text(RecordedRelease.DOWNLOADING_INSTALLER);
        Disk disk = diskWithNewerGrin();

        Lua.Ran ran = run(Engines.stock(user, disk), installer, INSTALL);

        assertThat(ran.err()).contains("ann/loud").doesNotContain("table: ");
        assertThat(Disks.contents(disk)).doesNotContainKey("grin/packages/ann/");
    }
}
