package grin.loose;

import static grin.kit.Archives.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import grin.archive.Bytes;
import grin.kit.Manual;
import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LooseFilesTest extends LooseFixture {
    @BeforeEach
    void serve() {
        server.file("/a.txt", "first");
        server.file("/media.zip", zip("sfx/bell.dfpwm", "ding", "sprites/mobs/cow.nfp", "moo", "readme", "hi"));
    }

    @Test
    void theManualHolds() {
        server.file("/map.zip", zip("map.js", "", "map.min.js", "", "map.css", ""));
        user.github.release("ann/ui", "1.0", "lib/button.lua", "", "lib/list.lua", "");
        user.github.paste("Ab12Cd34", "return {}");
        user.environment.putAll(Map.of("HOME", user.top.toString(), "DISK", "3"));

        Manual.follow("docs/reference/files.md", user, text -> text.replace("https://example.org", server.url()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'pick': 'sprites'                                | out/mobs/cow.nfp
            'pick': '**/*.nfp'                               | out/sprites/mobs/cow.nfp
            'pick': 'sprites/*/*.nfp'                        | out/cow.nfp
            'pick': ['*.nfp', 'cow.*']                       | out/cow.nfp
            'pick': 'sprites/**', 'rename': '{stem}-2.{ext}' | out/mobs/cow-2.nfp
            'pick': '*.nfp', 'rename': {'cow.*': 'ox'}       | out/ox
            'export': 'sprites'                              | out/mobs/cow.nfp
            """)
    void aFileLandsWhereItsEntrySays(String fields, String path) {
        project("'files': [{'from': 'WEB/media.zip', 'to': 'out', " + fields + "}]");

        user.grin("sync");

        assertThat(files()).isEqualTo(Map.of(path, "moo"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'paths': {'a': '{b}/x', 'b': '{c}', 'c': '{b}'}                      | b -> c -> b
            'paths': {'static': 's', 'a': '{statik}/x'}                          | Did you mean static?
            'files': [{'from': 'WEB/a.txt', 'to': '{nowhere}'}]                  | entry 1: {nowhere}
            'files': [{'from': 'WEB/a.txt', 'to': '$UNSET/x'}]                   | UNSET, which is not set
            'files': [{'from': 'WEB/a.txt', 'to': '$GITHUB_TOKEN'}]              | your token
            'files': [{'from': 'WEB/media.zip', 'pick': '*.ogg', 'to': '.'}]     | pick "*.ogg" matches nothing
            'files': [{'from': 'WEB/media.zip', 'rename': {'x': 'y'}, 'to': '.'}]| rename "x" matches nothing
            'files': [{'from': 'WEB/a.txt', 'rename': '../b', 'to': '.'}]        | no file's name
            'files': [{'from': 'WEB/a.txt', 'rename': '{steam}', 'to': '.'}]     | Did you mean stem?
            'files': [{'from': 'WEB/a.txt', 'rename': 'grin.json', 'to': '.'}]   | belongs to Grin
            'files': [{'from': 'WEB/a.txt', 'to': '.git/hooks'}]                 | or to Git
            'files': [{'from': 'WEB/a.txt', 'to': '..'}]                         | --allow-outside
            'files': [{'from': 'WEB/a.txt', 'to': 'grin.json'}]                  | a folder is needed
            'files': [{'from': './', 'to': 'copy'}]                              | the folder that it is copied from
            'files': [{'to': '.'}]                                               | "from" is missing
            'files': ['WEB/a.txt']                                               | a path named "txt"
            'files': ['WEB/gone.txt']                                            | 404
            'files': ['./gone.txt']                                              | no file or folder
            'routes': ['*.txt', 'text']                                          | is not a pair
            'routes': [['re:(', 'text']]                                         | not a regular expression
            'templates': ['gone.lua']                                            | gone.lua does not exist
            """)
    void aMistakeIsNamedAndNothingIsWritten(String members, String reason) {
        user.github.release("ann/app", "1.0", "app.lua", "");
        project("'dependencies': ['ann/app'], " + members);

        assertThat(refused("sync")).contains(reason);
    }

    @Test
    void aPathMayBeEmptyOrHaveSpacesRoundIt() {
        project("'paths': {'top': '', 'static': ' {top}/out ', 'txt': '{static}/text'}, 'files': ['WEB/a.txt']");

        user.grin("sync");

        assertThat(files()).containsOnlyKeys("out/text/a.txt");
    }

    @Test
    void twoFilesCannotHaveOnePlace() {
        server.file("/A.TXT", "other");
        project("'paths': {'txt': '.'}, 'files': ['WEB/a.txt', 'WEB/a.txt', 'WEB/A.TXT']");
        assertThat(refused("sync")).contains("/a.txt and A.TXT of", "would both need");

        project("'paths': {'txt': '.'}, 'files': ['WEB/a.txt', {'from': 'WEB/A.TXT', 'to': 'a.txt'}]");
        assertThat(refused("sync")).contains("would both need a.txt");
    }

    @Test
    void aFailingPackageLeavesTheFilesUnwritten() {
        project("'dependencies': ['ann/gone'], 'files': [{'from': 'WEB/a.txt', 'to': 'out'}]");

        assertThat(refused("sync")).contains("ann/gone");
    }

    @Test
    void aWriteThatFailsTakesTheOthersBack() throws IOException {
        user.has("old", "1", "mine", "2", "stale/file", "3");
        Map<String, String> before = User.files(user.folder);
        FileTransaction writes = new FileTransaction(user.folder);
        writes.put(user.folder.resolve("new/deep/file"), Bytes.of(new byte[1]), null);
        writes.put(user.folder.resolve("old"), Bytes.of(new byte[1]), null);
        writes.put(user.folder.resolve("mine"), Bytes.of(new byte[1]), user.folder.resolve("mine.orig"));
        writes.delete(user.folder.resolve("stale/file"));

        assertThatThrownBy(() -> writes.apply(() -> {
                    throw new IllegalStateException("the disk is full");
                }))
                .hasMessage("the disk is full");

        assertThat(User.files(user.folder)).isEqualTo(before);
    }

    @Test
    void aLinkIsNoWayOutOfTheProject() throws IOException {
        assumeTrue(user.top.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Files.createSymbolicLink(user.folder.resolve("out"), Files.createDirectory(user.top.resolve("elsewhere")));
        project("'files': [{'from': 'WEB/a.txt', 'to': 'out/text'}]");

        assertThat(user.refused("sync")).contains("elsewhere", "--allow-outside");
        user.grin("sync", "--allow-outside");
        project("");

        assertThat(user.succeeds("sync").err()).contains("To remove it, add --allow-outside");
        assertThat(user.grin("sync", "--allow-outside")).contains("Removed", "a.txt");
    }

    @Test
    void aDependencysLooseFilesAreIgnored() {
        user.github.release("ann/app", "1.0", "grin.json", "{\"files\": [{\"from\": \"./grin.json\", \"to\": \"x\"}]}");
        project("'dependencies': ['ann/app']");

        user.grin("sync");

        assertThat(files()).isEmpty();
        assertThat(user.computer.resolve("grin/packages/ann/app/1.0").toFile().list())
                .containsExactly("grin.json");
    }

    @Test
    void theLockHoldsAVersionUntilItIsUpgraded() {
        user.github.release("ann/art", "1.0", "cow.nfp", "old", "gone.nfp", "");
        project("'files': [{'from': 'ann/art', 'to': 'art'}]");
        assertThat(user.grin("lock")).contains("Locked files from ann/art (1.0)");
        assertThat(files()).isEmpty();
        user.github.release("ann/art", "2.0", "cow.nfp", "new");
        user.grin("cache", "clean");
        user.github.forgetRequests();

        user.grin("sync", "--frozen");
        assertThat(read("art/cow.nfp")).isEqualTo("old");
        assertThat(user.github.apiRequests()).isZero();

        assertThat(user.grin("lock", "--upgrade")).contains("Dropped files from ann/art (1.0)", "(2.0)");
        assertThat(user.grin("sync")).contains("Updated art/cow.nfp", "Removed art/gone.nfp");
        assertThat(files()).isEqualTo(Map.of("art/cow.nfp", "new"));
    }

    @Test
    void aSecondRunChangesNothingAndAsksNothing() {
        user.github.release("ann/app", "1.0", "app.lua", "");
        project("'files': [{'from': 'WEB/media.zip', 'to': '.'}]");
        user.grin("sync");
        user.grin("add", "ann/app");
        user.grin("sync");
        Map<String, String> before = User.files(user.folder);
        server.forgetRequests();

        assertThat(user.grin("sync")).isEqualTo("Nothing to change.");

        assertThat(User.files(user.folder)).isEqualTo(before);
        assertThat(server.requests()).isEmpty();
    }

    @Test
    void aChangedDownloadIsRefused() {
        project("'files': [{'from': 'WEB/a.txt', 'to': '.'}]");
        user.grin("lock");
        user.grin("cache", "clean");
        server.file("/a.txt", "tampered");

        assertThat(refused("sync")).contains("SHA-256", "grin lock --upgrade");
        user.grin("cache", "clean");
        assertThat(refused("sync", "--offline")).contains("offline");
    }

    @Test
    void aStaleLockFailsTheChecks() {
        project("");
        user.grin("lock");
        project("'files': [{'from': 'WEB/a.txt', 'to': '.'}]");
        assertThat(refused("lock", "--check")).contains("does not pin the files from", "a.txt");
        assertThat(refused("sync", "--frozen")).contains("Run grin lock");

        user.grin("lock");
        user.grin("lock", "--check");
        project("");
        assertThat(refused("lock", "--check")).contains("still pins");

        user.grin("lock");
        assertThat(read("grin.lock")).doesNotContain("files");
    }

    @Test
    void syncingAWorldPlacesTheFilesOnceAndTakesLuaSources() {
        User.write(user.top, "world/computer/0/a", "", "world/computer/1/a", "");
        User.write(
                user.home,
                "extensions/made.lua",
                "grin.registerSource{ match = '^made:', fetch = function(spec) return { ['it.lua'] = spec } end }");
        project("'dependencies': ['made:app'], 'files': [{'from': 'made:art', 'to': 'out'}]");

        assertThat(user.grin("sync", "--world", "../world", "--all")).containsOnlyOnce("Added out/it.lua");

        assertThat(read("out/it.lua")).isEqualTo("made:art");
        assertThat(user.top.resolve("world/computer/1/grin/packages/made/app")).exists();
        user.grin("lock", "--check");
    }

    @Test
    void aDryRunWritesNothing() {
        project("'files': [{'from': 'WEB/a.txt', 'to': 'out'}]");

        assertThat(user.grin("sync", "--dry-run")).contains("Would add out/a.txt");
        assertThat(user.grin("lock", "--dry-run")).contains("Would lock files from");

        assertThat(User.files(user.folder)).containsOnlyKeys("grin.json");
    }

    @Test
    void anEditIsNeverLost() {
        user.has("out/a.txt", "mine from before");
        project("'files': [{'from': 'WEB/a.txt', 'to': 'out'}]");
        assertThat(user.succeeds("sync").err()).contains("yours is kept as a.txt.orig");

        user.has("out/a.txt", "edited");
        assertThat(user.succeeds("sync").err()).contains("has your edits");
        assertThat(read("out/a.txt")).isEqualTo("edited");

        server.file("/a.txt", "second");
        user.grin("lock", "--upgrade");
        user.grin("sync");
        user.has("out/a.txt", "edited again");
        project("");
        user.grin("sync");

        assertThat(files())
                .isEqualTo(Map.of(
                        "out/a.txt", "edited again",
                        "out/a.txt.orig", "mine from before",
                        "out/a.txt.orig-2", "edited"));
    }

    @Test
    void aLocalFileFollowsItsOriginalWhichIsNeverRemoved() {
        user.has("art/logo.nfp", "1", "lib/own.lua", "own");
        project("'files': [{'from': 'art/logo.nfp', 'to': 'out'}, {'from': './lib', 'to': 'lib'}]");
        user.grin("sync");
        user.has("art/logo.nfp", "2");

        assertThat(user.grin("sync", "--frozen")).contains("Updated out/logo.nfp");
        project("");
        user.grin("sync");

        assertThat(files()).isEqualTo(Map.of("art/logo.nfp", "2", "lib/own.lua", "own"));
        assertThat(user.folder.resolve("out")).doesNotExist();
    }

    @Test
    void aMistypedFieldIsWarnedOf() {
        project("'files': [{'from': 'WEB/a.txt', 'to': '.', 'renam': 'b'}]");

        assertThat(user.succeeds("sync").err()).contains("\"renam\"", "Did you mean rename?");
    }
}
