package grin.author;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LinkTest {
    private static final String COPY = "u/lib/dev/lib/word.lua";

    @AutoClose
    final User user = new User();

    @BeforeEach
    void aLibraryIsBeingWorkedOn() {
        user.has("lib/grin.json", "{\"name\": \"u/lib\"}", "lib/lib/word.lua", "return 'first'");
        user.github.release(
                "u/app",
                "1.0",
                "grin.json",
                "{\"dependencies\": {\"u/lib\": \"^1\"}}",
                "bin/app.lua",
                "print((require 'word'))");
    }

    private void itIsReleased() {
        user.github.release("u/lib", "1.0", "lib/word.lua", "return 'released'");
    }

    @Test
    void editsShowAtOnceAndSyncRefreshesTheCopy() {
        user.grin("link", "./lib");
        user.has("lib/lib/word.lua", "return 'second'", "lib/bin/new.lua", "print((require 'word'))");

        assertThat(user.grin("run", "new")).isEqualTo("second");
        assertThat(user.packageFile(COPY)).contains("first");

        user.grin("sync");
        assertThat(user.grin("run", "--stock", "new")).isEqualTo("second");
    }

    @Test
    void dependentsTakeTheLinkAndUnlinkGoesBack() {
        itIsReleased();
        user.grin("install", "u/app", "u/lib");

        user.grin("link", "./lib");
        assertThat(user.grin("run", "app")).isEqualTo("first");

        user.grin("unlink", "u/lib");
        user.grin("sync");
        assertThat(user.installed()).containsExactly("u/app/1.0", "u/lib/1.0");
        assertThat(user.grin("run", "app")).isEqualTo("released");
    }

    @Test
    void aLinkIsRememberedByNameForOtherComputers() {
        user.grin("link", "./lib", "--computer", "one");

        user.grin("link", "U/Lib");
        user.grin("link", "--all", "--computer", "three");

        assertThat(user.installed()).containsExactly("u/lib/dev");
        assertThat(user.grin("list", "--computer", "three")).contains("u/lib", "dev");
        assertThat(user.grin("link", "--list")).contains("u/lib", "on this computer");
    }

    @Test
    void aRememberedLinkWinsOverADependencyThatWasNeverPublished() {
        user.grin("link", "./lib", "--computer", "other");

        assertThat(user.succeeds("install", "u/app").err()).contains("u/lib is linked to", "--no-links");
        assertThat(user.installed()).containsExactly("u/app/1.0", "u/lib/dev");

        user.grin("remove", "u/app");
        assertThat(user.installed()).isEmpty();
    }

    @Test
    void anInstallThatALinkWonIsMadeUpForByUnlink() {
        itIsReleased();
        user.grin("link", "./lib", "--computer", "other");

        user.grin("install", "u/lib@^1");
        assertThat(user.github.requests()).isZero();

        user.grin("unlink", "u/lib");
        user.grin("install", "u/app");
        assertThat(user.installed()).containsExactly("u/app/1.0", "u/lib/1.0");
    }

    @Test
    void aLinkNeverEntersAProjectsLockAndNoLinksTakesTheRelease() {
        itIsReleased();
        user.grin("link", "./lib", "--computer", "other");
        user.has("project/grin.json", "{\"dependencies\": [\"u/lib\"]}");

        user.grin("sync", "project");
        assertThat(user.installed()).containsExactly("u/lib/dev");
        assertThat(User.read(user.folder.resolve("project/grin.lock")))
                .contains("u/lib/1.0")
                .doesNotContain("u/lib/dev", user.folder.toString());

        user.grin("sync", "project", "--no-links", "--frozen");
        assertThat(user.installed()).containsExactly("u/lib/1.0");
    }

    @Test
    void packageCodeSeesOnlyThePackageAndCannotWriteThrough() {
        user.has(
                "lib/grin.json", "{\"name\": \"u/lib\", \"export\": \"lib\", \"ignore\": \"*.key\"}",
                "lib/lib/secret.key", "x",
                "lib/lib/.git/config", "x");
        user.grin("link", "./lib");

        assertThat(user.lua("""
                        local root = grin.resolvePackageRoot("u/lib")
                        print(table.concat(fs.list(root), " "), fs.exists(root .. "/secret.key"))
                        print(fs.open(root .. "/word.lua", "w"), (pcall(fs.delete, root .. "/word.lua")))
                        """).lines())
                .map(line -> line.replaceAll("\\s+", " "))
                .containsExactly("grin.json word.lua false", "nil false");
        assertThat(User.read(user.folder.resolve("lib/lib/word.lua"))).contains("first");
    }

    @Test
    void aComputersOwnFilesCannotMakeALink() {
        user.grin("link", "./lib", "--computer", "other");
        User.files(user.folder.resolve("other/grin")).forEach((path, text) -> {
            if (path.equals("grin.lock") || (path.startsWith("packages/u/") && !path.endsWith("/"))) {
                User.write(user.computer, "grin/" + path, text);
            }
        });
        user.has("lib/lib/word.lua", "return 'private'");

        assertThat(user.lua("print((require 'word'))")).isEqualTo("first");
    }

    @Test
    void whatAPrepareScriptMakesIsThereToo() {
        user.has(
                "lib/grin.json", "{\"name\": \"u/lib\", \"scripts\": {\"prepare\": \"make.lua\"}}",
                "lib/make.lua",
                        "local _, root = ... local f = fs.open(root .. '/lib/made.lua', 'w') f.write('return 7') f.close()");
        user.grin("link", "./lib");

        assertThat(user.lua("print((require 'made'))")).isEqualTo("7");
        assertThat(user.folder.resolve("lib/lib/made.lua")).doesNotExist();
    }

    @Test
    void undoBringsBackALinkWhoseFolderHasChanged() {
        user.grin("link", "./lib");
        user.grin("unlink", "./lib");
        user.has("lib/lib/word.lua", "return 'second'");

        user.grin("undo");

        assertThat(user.packageFile(COPY)).contains("second");
    }

    @Test
    void aFolderThatIsGoneLeavesItsCopyAndCanBeForgotten() {
        user.grin("link", "./lib");
        User.delete(user.folder.resolve("lib"));

        assertThat(user.succeeds("sync").err()).contains("which is gone", "grin unlink --forget u/lib");
        assertThat(user.lua("print((require 'word'))")).isEqualTo("first");

        user.grin("unlink", "--forget", "u/lib");
        assertThat(user.installed()).isEmpty();
        assertThat(user.refused("link", "u/lib")).contains("neither a folder nor a remembered link");
    }

    @Test
    void aComputerInsideTheFolderIsNotCopiedIntoItself() {
        user.folder = user.folder.resolve("lib");
        user.grin("link", "--computer", "pc");
        user.has("pc/look.lua", "print(table.concat(fs.list('grin/packages/u/lib/dev'), ' '))");

        user.grin("sync", "--computer", "pc");

        assertThat(user.folder.resolve("pc/grin/packages/u/lib/dev/pc")).doesNotExist();
        assertThat(user.grin("run", "--computer", "pc", "look")).isEqualTo("grin.json grin.lock lib");
    }

    @Test
    void testsTakeALinkedDependencyAndBundlesDoNot() {
        itIsReleased();
        user.grin("link", "./lib");
        user.has(
                "app/grin.json", "{\"dependencies\": [\"u/lib\"]}",
                "app/bin/app.lua", "print((require 'word'))",
                "app/a_spec.lua", "it((require 'word'), function() end)");
        user.folder = user.folder.resolve("app");

        assertThat(user.grin("test")).startsWith("ok    first");
        assertThat(user.grin("test", "--no-links")).startsWith("ok    released");
        user.grin("bundle");
        assertThat(User.read(user.folder.resolve("dist/app.lua"))).contains("return 'released'");
    }

    @Test
    void aDryRunRemembersNothing() {
        user.grin("link", "./lib", "--dry-run");

        assertThat(user.refused("link", "--all")).contains("No links are remembered");
        assertThat(user.refused("unlink", "u/lib")).contains("not linked");
    }
}
