package grin.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.disk.MemoryDisk;
import grin.kit.User;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import grin.server.Datapack;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the commands of the terminal do with a package that has {@code --at}, and with Grin's own files. */
class PlacedFilesTest {
    @AutoClose
    private final User user = new User();

    @BeforeEach
    void publish() {
        user.github.release("u/os", "1", "startup", "", "os.lua", "print(fs.exists('/sys/a'))", "sys/a", "");
    }

    @Test
    void aFileCalledStartupOnANewComputerLeavesGrinReadyToBootOnceItIsRemoved() {
        User.Result installed = user.succeeds("install", "u/os", "--at", "/");
        assertThat(installed.out() + installed.err())
                .contains("run /grin/bin/grin-startup.lua")
                .doesNotContain("warning");
        assertThat(user.grin("info", "u/os", "--path").strip()).isEqualTo(user.computer.toString());

        user.grin("run", "--stock", "/grin/bin/grin-get", "remove", "u/os");
        assertThat(User.files(user.computer).keySet().stream().filter(path -> !path.startsWith("grin/")))
                .containsExactlyInAnyOrder("startup/", "startup/00-grin.lua");
        assertThat(user.lua("print(#grin.verify())", "--stock")).isEqualTo("0");
    }

    @Test
    void twoVersionsCannotShareAPath() {
        user.github.release("u/os", "2", "os.lua", "");
        user.grin("install", "u/os/1", "--at", "/os");
        assertThat(user.refused("install", "u/os/2", "--at", "/os")).contains("/os/os.lua belongs to u/os 1");
    }

    @Test
    void tryRunsItFromItsPlace() {
        assertThat(user.grin("try", "--at", "/", "u/os").strip()).endsWith("true");
    }

    @Test
    void aProjectCanPlaceItButNotBundleItOrPutItInAnInstaller() {
        user.has("grin.json", "{\"name\": \"u/app\", \"dependencies\": {\"u/os\": {\"at\": \"/os\"}}}", "app.lua", "");
        user.grin("sync");
        assertThat(user.computer.resolve("os/sys/a")).exists();

        assertThat(user.refused("bundle")).contains("u/os 1 has to be at /os");
        assertThat(user.refused("installer")).contains("u/os 1 has to be at /os");
    }

    @Test
    void aMirrorOfItServesAnyFolder() {
        Path mirror = user.top.resolve("mirror");
        user.has("grin.json", "{\"dependencies\": {\"u/os\": {\"at\": \"/os\"}}}");
        user.grin("lock");
        user.grin("mirror", "--project", ".", "--out", mirror.toString());
        user.grin("config", "set", "servers", mirror.toString());
        User.delete(user.home.resolve("cache"));

        user.grin("install", "u/os", "--at", "/other", "--offline");
        assertThat(user.computer.resolve("other/sys/a")).exists();
    }

    @Test
    void aDatapackRefusesIt() {
        Path pack = user.top.resolve("pack");
        Requirement placed = new Requirement(Spec.parse("u/os"), Options.NONE.with("at", "/"));
        assertThatThrownBy(() -> Datapack.write(setup -> user.library(new MemoryDisk()), List.of(placed), pack))
                .hasMessageContaining("u/os 1 has to be at /");
        assertThat(pack).doesNotExist();
    }

    @Test
    void aWorldsComputersEachKeepWhatWasInTheWay() {
        Path world = user.top.resolve("world");
        User.write(world, "level.dat", "", "computercraft/computer/3/os.lua", "mine");
        Path computer = world.resolve("computercraft/computer/3");

        user.grin("install", "u/os", "--at", "/", "--world", world.toString(), "--id", "3");
        assertThat(computer.resolve("sys/a")).exists();
        user.grin("remove", "u/os", "--world", world.toString(), "--id", "3");
        assertThat(User.files(computer))
                .containsAllEntriesOf(Map.of("os.lua", "mine"))
                .doesNotContainKey("sys/");
    }

    @Test
    void eitherEngineMendsTheFileThatStartsGrinAndOnlyJavaMendsTheRest() {
        user.grin("install", "u/os", "--at", "/os");
        User.delete(user.computer.resolve("grin/bin/grin-startup.lua"));
        assertThat(user.tries("verify").out()).contains("/grin/bin/grin-startup.lua is missing");
        user.tries("run", "--stock", "/grin/bin/grin-get", "verify", "--repair");
        assertThat(user.grin("verify")).contains("Every file");

        User.delete(user.computer.resolve("grin/help/grin.txt"));
        assertThat(user.lua("print(select(2, grin.verify({ repair = true })))", "--stock"))
                .contains("cannot mend /grin/help/grin.txt");
        user.grin("verify", "--repair");
        assertThat(user.grin("verify")).contains("Every file");
    }

    @Test
    void aFullDiskIsExplainedByWhatFillsIt() {
        User.write(user.computer, "logs/big", "x".repeat(990_000));
        assertThat(user.refused("install", "u/os")).contains("/logs/").doesNotContain("--include");
    }
}
