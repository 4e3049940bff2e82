package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.kit.Manual;
import grin.kit.User;
import grin.kit.WebServer;
import grin.lua.Emulator;
import grin.model.InstallerLine;
import grin.model.Options;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code wget} and {@code pastebin} lines from the terminal and from Java, and what takes a whole boot to show. */
class InstallerLinesTest {
    private static final String PUT =
            "local function put(path, text) local f = fs.open(path, 'w') f.write(text) f.close() end ";

    @AutoClose
    private final User user = new User();

    private String serve(String code) {
        return user.github.web.file("/app/install.lua", PUT + code);
    }

    private static Map<String, String> outsideGrin(Path computer) {
        Map<String, String> files = User.files(computer);
        files.keySet().removeIf(path -> path.startsWith("grin/") || path.startsWith("startup/"));
        return files;
    }

    @Test
    void theGuidesExampleWorks() {
        String url = user.github.web.file(
                "/clock/install.lua", PUT + "put('clock.lua', 'print(\"tick\")') put('startup.lua', '-- clock')");
        User.write(user.computer, "startup.lua", "-- mine");
        Manual.follow(
                "docs/reference/installers.md",
                user,
                page -> page.replace("https://example.com/clock/install.lua", url));
    }

    @Test
    void anInstallerReadsPipedInputAndItsRecordSurvivesItsReboot() {
        User.write(user.computer, "startup.lua", "print('mine')");
        String url = serve("put('startup.lua', read() .. ...) settings.set('a', 1) settings.save() os.reboot()");
        User.Result result = user.typing("role\n", "wget", "--name", "me/app", "run", url, "--yes");
        assertThat(result.code()).as(result.err()).isZero();
        assertThat(result.out()).contains("Installed me/app");
        assertThat(result.err()).contains("changed /startup.lua");
        assertThat(user.computer.resolve("startup.lua")).hasContent("role--yes");
        assertThat(user.computer.resolve(".settings")).content().doesNotContain("startup");
        user.grin("verify");
        assertThat(user.grin("info", "app")).contains("not what the script downloads", "/.settings, /startup.lua");
        assertThat(user.succeeds("upgrade", "--offline").err()).contains("left as it is");
        user.grin("remove", "me/app");
        assertThat(outsideGrin(user.computer)).isEqualTo(Map.of("startup.lua", "print('mine')"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"os.shutdown()", "read()"})
    void theRecordIsWholeWhenAStockComputerStops(String ending) {
        user.grin("wget", user.github.web.file("/first.lua", "return 1"));
        User.write(user.computer, "old", "o");
        String url = serve("put('new/a', 'a') fs.delete('old') " + ending);
        user.tries("run", "--stock", "grin-get", "wget", "run", url);
        assertThat(outsideGrin(user.computer)).containsOnlyKeys("first.lua", "new/", "new/a");
        user.grin("verify");
        user.grin("remove", "wget/app");
        assertThat(outsideGrin(user.computer)).containsOnlyKeys("first.lua", "old");
        assertThat(user.computer.resolve("grin/saved")).doesNotExist();
    }

    @Test
    void aDryRunAndATrialListTheFilesAndChangeNothing() {
        User.write(user.computer, "old", "o", "gone", "g");
        try (WebServer other = new WebServer()) {
            String url = serve("put('old', 'xy') put('a', '') fs.delete('gone') fs.makeDir('e') http.get('"
                    + other.file("/x", "x") + "')");
            assertThat(user.grin("wget", "--dry-run", "run", url))
                    .contains(
                            "Would write /a (0 bytes)", "Would write /e/", "Would delete /gone", "Would replace /old");
            assertThat(user.grin("try", "wget", "run", url))
                    .contains("Wrote /old (2 bytes)", user.github.web.host(), other.host());
            assertThat(other.requests()).as("a host that was not allowed").isEmpty();
            user.grin("try", "--timeout", "60", "wget", "--allow-host", other.host(), "run", url, "--help");
            assertThat(other.requests()).hasSize(1);
        }
        assertThat(User.files(user.computer)).isEqualTo(Map.of("old", "o", "gone", "g"));
    }

    @Test
    void aProjectNeedsAYesAndTheScriptThatItLocked() {
        String spec = InstallerLine.parse("wget run " + serve("put('a', '1')"))
                .toSpec()
                .toString();
        User.write(user.folder, "grin.json", "{\"dependencies\": {\"me/app\": \"" + spec + "\"}}");
        assertThat(user.refused("sync")).contains("me/app would run: wget run", "--yes");
        assertThat(user.computer.resolve("a")).doesNotExist();
        user.grin("sync", "--frozen", "--yes");
        assertThat(user.computer.resolve("a")).hasContent("1");

        User.write(user.top, "world/level.dat", "", "world/computercraft/computer/0/x", "");
        String world = user.top.resolve("world").toString();
        assertThat(user.tries("sync", "--yes", "--world", world, "--all").toString())
                .contains("may ask questions");
        assertThat(user.refused("wget", "--world", world, "--all", "run", serve("")))
                .contains("may ask questions");

        serve("put('a', '2')");
        Path other = user.top.resolve("other");
        assertThat(user.refused("sync", "--frozen", "--yes", "--computer", other.toString()))
                .contains("SHA-256");
        assertThat(other.resolve("a")).doesNotExist();
    }

    @Test
    void theJavaApiRunsALineOnlyWithARunner() throws IOException {
        Disk disk = new MemoryDisk();
        InstallerLine line = InstallerLine.parse("wget run " + serve("put('a', ...)") + " \"x y\"");
        assertThatThrownBy(() -> user.library(disk).build().runInstaller(line, Options.NONE))
                .hasMessageContaining("needs one emulated computer");
        Grin grin = user.library(disk).installers(Emulator::runInstaller).build();
        grin.runInstaller(line, Options.NONE);
        assertThat(disk.read("a")).asString().isEqualTo("x y");
        grin.remove("wget/app");
        assertThat(disk.exists("a")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "wget run https://raw.githubusercontent.com/ann/app/main/tools/install.lua, wget/app",
        "wget run https://github.com/ann/app/releases/latest/download/Installer.lua?x=1, wget/app",
        "wget https://cdn.example.com/gh/ann/app@1/ui.lua, wget/ui",
        "wget run https://example.com/setup.lua, wget/example.com",
        "pastebin get pastebin.com/raw/Ab12 file, pastebin/Ab12"
    })
    void aLineIsNamedAfterWhatItInstallsAndComesBackFromItsSpec(String text, String name) {
        InstallerLine line = InstallerLine.parse(text + " \"\" \"5% é\"");
        assertThat(line.defaultName()).hasToString(name);
        assertThat(line.words()).endsWith("", "5% é");
        InstallerLine inFolder = new InstallerLine(line.words(), "my apps");
        assertThat(List.of(line, inFolder)).allMatch(each -> each.equals(InstallerLine.of(each.toSpec())));
    }
}
