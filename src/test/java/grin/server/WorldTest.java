package grin.server;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import grin.kit.User;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WorldTest {
    private static final String COMPUTERS = "world/computercraft/computer/";

    @AutoClose
    private final User user = new User();

    @BeforeEach
    void aWorldOfFourComputersAndOneThatNeverSaved() {
        user.has("world/level.dat", "level", "world/computercraft/ids.json", "{\"computer\": 4, \"disk\": 0}");
        user.has("world/computercraft/disk/0/notes", "a floppy");
        for (int id = 0; id < 4; id++) {
            user.has(COMPUTERS + id + "/mine.lua", "print(" + id + ")");
        }
        user.github.release("ann/lib", "1.0", "lib/lib.lua", "return 1");
        user.github.release("ann/app", "1.0", "app.lua", "print(1)", "grin.json", "{\"dependencies\": \"ann/lib\"}");
    }

    private User.Result grin(String line) {
        return user.tries(line.split(" ", -1));
    }

    private String done(String line) {
        return user.succeeds(line.split(" ", -1)).out();
    }

    /** The errors of a command that has to leave everything as it was. */
    private String unchanged(int code, String line) {
        Map<String, String> before = User.files(user.folder);
        User.Result result = grin(line);
        assertThat(result.code()).as(result.toString()).isEqualTo(code);
        assertThat(User.files(user.folder)).isEqualTo(before);
        return result.err();
    }

    private Path computer(int id) {
        return user.folder.resolve(COMPUTERS + id);
    }

    @Test
    void manyComputersCostTheRequestsOfOneAndEndUpAsItDoes() {
        user.grin("install", "ann/app");
        int requestsOfOne = user.github.requests();
        user.grin("cache", "clean");
        user.github.forgetRequests();

        User.Result result = grin("install ann/app --world world --all");

        assertThat(user.github.requests()).isEqualTo(requestsOfOne);
        assertThat(result.out())
                .isEqualTo("Computers 0-3:\n  Installed ann/app 1.0\n  Installed ann/lib 1.0 (dependency)\n");
        assertThat(result.err()).contains("passes over 1 computer", "4 computers, none failed.");
        assertThat(User.files(computer(3).resolve("grin"))).isEqualTo(User.files(user.computer.resolve("grin")));
    }

    @Test
    void undoTakesBackEachComputersLastChangeAndPassesOverThoseWithNone() {
        assertThat(unchanged(1, "undo --world world --all")).contains("None of these computers has a change to undo");
        done("install ann/lib --world world --id 0");
        done("install ann/app --world world --id 0-1");
        unchanged(0, "undo --world world --all --dry-run");

        assertThat(done("undo --world world --all")).isEqualTo("""
                Computer 0:
                  Removed ann/app 1.0
                Computer 1:
                  Removed ann/app 1.0
                  Removed ann/lib 1.0
                Computers 2-3:
                  There is no change to undo.
                """);
        assertThat(User.files(computer(2))).containsOnlyKeys("mine.lua");

        done("undo --world world --id 1");
        assertThat(computer(1).resolve("grin/packages/ann/app/1.0/app.lua")).exists();
        assertThat(computer(0).resolve("grin/packages/ann/app")).doesNotExist();
    }

    @Test
    void nothingOutsideTheChosenComputersIsWritten() {
        Map<String, String> before = User.files(user.folder);

        done("install ann/app --world world --id 1 --id 3-4");

        Map<String, String> after = User.files(user.folder);
        assertThat(after).containsKey(COMPUTERS + "4/grin/packages/ann/app/1.0/app.lua");
        List.of(before, after).forEach(files -> files.keySet().removeIf(path -> path.matches(COMPUTERS + "[134]/.*")));
        assertThat(after).isEqualTo(before);
    }

    @Test
    void aFullComputerIsReportedAndTheOthersGoOn() {
        user.has(
                "world/serverconfig/computercraft-server.toml",
                "#computer_space_limit = 5\ncomputer_space_limit = 600000");
        user.has(COMPUTERS + "0/hoard", "x".repeat(590_000));
        Map<String, String> full = User.files(computer(0));

        User.Result result = grin("install ann/app --world world --all");

        assertThat(result.code()).isEqualTo(1);
        assertThat(result.out()).startsWith("Computers 1-3:\n  Installed ann/app");
        assertThat(result.err()).contains("error: Computer 0: Not enough space", "4 computers, 1 failed.");
        assertThat(User.files(computer(0))).isEqualTo(full);
        assertThat(done("install ann/app --world world --id 0 --quota none")).contains("Installed ann/app");
    }

    @Test
    void eachLayoutIsKnownWithItsQuota() {
        user.has("old/saves/w/level.dat", "", "old/saves/w/computer/lastid.txt", "2\n");
        user.has("old/config/ComputerCraft.cfg", "general {\n    I:computerSpaceLimit=700000\n}");
        user.has("pc/computer/0/a", "", "pc/config/global.json", "{\"a\":1,\"computerSpaceLimit\":800000}");
        user.has("ccemux/computer/5/a", "", "config/computercraft-server.toml", "computer_space_limit = 900000");

        done("install ann/lib --world old/saves/w --id 2");
        done("install ann/lib --world pc --all");

        assertThat(user.folder.resolve("old/saves/w/computer/2/grin/packages/ann/lib"))
                .exists();
        assertThat(user.folder.resolve("pc/computer/0/grin/packages/ann/lib")).exists();
        Map.of("old/saves/w", 700_000L, "pc", 800_000L, "ccemux", 2_097_152L, "world/computercraft", 900_000L)
                .forEach((world, quota) -> assertThat(
                                World.open(user.folder.resolve(world)).quota())
                        .as(world)
                        .hasValue(quota));
    }

    @Test
    void removeAndUpgradePassOverComputersThatLackThePackage() {
        done("install ann/lib --world world --id 1,2");
        user.github.release("ann/lib", "2.0", "lib/lib.lua", "return 2");

        assertThat(done("upgrade ann/lib --world world --id 0-1"))
                .isEqualTo("Computer 0:\n  Nothing to change.\nComputer 1:\n  Upgraded ann/lib 1.0 -> 2.0\n");
        assertThat(done("list --world world --all"))
                .isEqualTo(
                        "Computers 0,3:\n  No packages.\nComputer 1:\n  ann/lib  2.0\nComputer 2:\n  ann/lib  1.0\n");
        assertThat(unchanged(1, "remove ann/lob --world world --all")).contains("None of these computers has ann/lob");
        assertThat(done("remove ann/lib --world world --all")).contains("Removed ann/lib 2.0", "Removed ann/lib 1.0");
    }

    @Test
    void removingEveryPackageFromAWorldHasToBeSpelledOut() {
        done("install ann/app --world world --all");

        assertThat(unchanged(2, "remove --world world --all")).contains("--all-packages");
        assertThat(unchanged(2, "remove --world world --id 1 --all")).contains("--all-packages");
        assertThat(unchanged(2, "remove --world world --all-packages")).contains("--id or with --all");
        assertThat(done("remove --all-packages --world world --id 1")).startsWith("Computer 1:\n  Removed ann/app");
        assertThat(computer(2).resolve("grin/packages/ann/app")).exists();
    }

    @Test
    void verifyNamesTheComputerAndRepairsIt() {
        done("install ann/app --world world --all");
        User.write(computer(2), "grin/packages/ann/app/1.0/app.lua", "broken");

        User.Result result = grin("verify --world world --all --json");

        JsonArray computers = Json.parse(result.out()).asArray();
        assertThat(result.code()).isEqualTo(1);
        assertThat(computers.get(1).toString()).isEqualTo("{\"id\":1,\"problems\":[]}");
        assertThat(computers.get(2).toString()).contains("\"id\":2", "app.lua");
        assertThat(done("verify --repair --world world --all")).contains("Reinstalled ann/app 1.0");
        done("verify --world world --all");
    }

    @Test
    void syncBringsAProjectToEveryComputer() {
        user.has("base/grin.json", "{\"dependencies\": {\"ann/app\": \"^1\"}}");

        assertThat(done("sync base --world world --all")).startsWith("Computers 0-3:\n  Installed ann/app 1.0");
        assertThat(user.folder.resolve("base/grin.lock")).exists();
    }

    @Test
    void aHookRunsOnEachComputerAndTakesBackOnlyItsOwn() {
        user.has(
                "tool/grin.json",
                "{\"scripts\": {\"prepare\": \"p.lua\"}}",
                "tool/p.lua",
                "assert(not fs.exists('refuse'), 'not here') fs.makeDir('prepared')",
                COMPUTERS + "1/refuse",
                "");

        assertThat(grin("install ./tool --world world --id 0-2").err()).contains("Computer 1: local/tool", "not here");

        assertThat(User.files(computer(1))).containsOnlyKeys("mine.lua", "refuse");
        assertThat(computer(2).resolve("prepared")).isDirectory();
    }

    @Test
    void aLinkOnAnotherComputerStaysOutOfTheWorld() {
        user.has("draft/grin.json", "{\"name\": \"ann/lib\"}", "draft/lib/lib.lua", "half written");
        done("link ./draft");

        assertThat(done("install ann/app --world world --all"))
                .contains("ann/lib 1.0")
                .doesNotContain("dev");
    }

    @Test
    void aPathOnAComputerIsThatComputersOwn() {
        for (int id = 0; id < 2; id++) {
            User.write(computer(id), "tool/tool.lua", "return " + id);
            User.write(computer(id), "grin/grin.json", "{\"dependencies\": [\"/tool\"]}");
        }

        done("sync --world world --id 0-1");

        assertThat(computer(1).resolve("grin/packages/local/tool/local/tool.lua"))
                .hasContent("return 1");
    }

    @Test
    void aRunningWorldIsExplainedAndAChangeInTheGameLeftAlone() throws IOException {
        user.has("world/session.lock", "x", COMPUTERS + "1/grin/.change/0", "half written");
        assertThat(grin("install ann/lib --world world --id 2").err()).doesNotContain("running");

        try (FileChannel session = FileChannel.open(user.folder.resolve("world/session.lock"), WRITE)) {
            session.lock();
            assertThat(grin("install ann/lib --world world --id 0-1").err())
                    .contains("This world is running", "old programs until it reboots")
                    .contains("free space again only when its chunk is loaded anew")
                    .contains("Computer 1: A change is under way");
        }
        assertThat(computer(0).resolve("grin/packages/ann/lib")).exists();
        assertThat(computer(1).resolve("grin/.change/0")).exists();
    }

    @Test
    void badInputChangesNothing() {
        assertThat(unchanged(1, "install ann/app --world . --all")).contains("is not a world", "Did you mean");
        assertThat(unchanged(1, "install ann/app --world nowhere --all")).contains("does not exist");
        assertThat(unchanged(1, "install ann/app --world world --id 3-6,9")).contains("has no computer 5-6,9");
        assertThat(unchanged(1, "install ann/gone --world world --all")).containsOnlyOnce("Computers 0-3: ann/gone");
        assertThat(unchanged(2, "list --world world --id 3-1")).contains("\"3-1\" is not an id");
        assertThat(unchanged(2, "list --world world --id 0-999999999")).contains("--all");
        assertThat(unchanged(2, "install a/b@>> --world world --all")).contains("--help");
        assertThat(unchanged(2, "list --id 1")).contains("needs --world");
        assertThat(unchanged(2, "list --world world --all --computer c")).contains("not both");
        assertThat(unchanged(0, "install ann/app --world world --id 0-4 --dry-run"))
                .contains("5 computers");
        user.has("world/serverconfig/computercraft-server.toml", "computer_space_limit = lots");
        assertThat(unchanged(1, "install ann/app --world world --all"))
                .contains("computercraft-server.toml", "--quota");
    }

    @Test
    void aReadOnlySaveIsRefusedWholeAndCanStillBeListed() throws IOException {
        assumeTrue(Files.getFileStore(user.folder).supportsFileAttributeView("posix"));
        assertThat(computer(3).toFile().setWritable(false, false)).isTrue();
        try {
            assertThat(unchanged(1, "install ann/app --world world --all")).contains("computer/3 is read-only");
            assertThat(done("list --world world --all")).contains("No packages.");
        } finally {
            assertThat(computer(3).toFile().setWritable(true)).isTrue();
        }
    }
}
