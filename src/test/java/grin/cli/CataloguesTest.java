package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Manual;
import grin.kit.User;
import grin.kit.WebServer;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Catalogues in the terminal. What both engines do with them is in {@code catalogues_spec.lua}. */
class CataloguesTest {
    private static final String SEMVER = """
            return {
              desc = "Library for manipulating Semantic Versioning version numbers", version = "1.2.1",
              pkgType = "com.github",
              instdat = {repo_owner = "ann", repo_name = "versions", repo_ref = "main",
                filemaps = {["v.lua"] = "/lib/semver.lua"}},
            }""";

    @AutoClose
    final User user = new User();

    @AutoClose
    final WebServer site = new WebServer();

    @BeforeEach
    void publish() {
        user.environment.put("GRIN_PINESTORE", site.url());
        user.github.repository("unicornpkg/unicornpkg-main").branch("main", "semver.lua", SEMVER, "README.md", "");
        user.github.repository("ann/versions").branch("main", "v.lua", "return 'versions'");
        site.file("/api/log/download", "{}");
        site.file("/api/projects", """
                {"projects": [{"id": 12, "name": "Maze 3D", "description_short": "Find the way out.",
                  "install_command": "wget run %s"}]}""".formatted(
                        site.file("/maze/install.lua", "fs.open('maze.lua', 'w').close() os.reboot()")));
    }

    private List<String> reports() {
        return site.requests().stream()
                .filter(request -> WebServer.path(request).equals("/api/log/download"))
                .map(request -> request.getBody().utf8())
                .toList();
    }

    private String semverOn(String computer) {
        return User.read(user.folder.resolve(computer + "/grin/packages/unicornpkg/semver/1.2.1/lib/semver.lua"));
    }

    @Test
    void theManualsExamplesWork() {
        Manual.follow("docs/reference/catalogues.md", user, page -> page.replace("https://example.org", site.url()));

        assertThat(user.lua("print(require('semver'), fs.exists('maze.lua'))")).contains("versions", "true");
        assertThat(reports()).containsExactly("{\"projectId\":12}");
    }

    @Test
    void aProjectsLockAndAMirrorServeAPackageWithoutItsCatalogue() {
        user.has("cat/semver.lua", SEMVER, "grin.json", "{}");
        user.grin("config", "set", "indexes", "unicornpkg:" + user.folder.resolve("cat"));
        user.grin("add", "semver");
        user.grin("mirror", "--out", "./mirror", "semver");
        user.grin("config", "unset", "indexes");
        user.grin("cache", "clean");

        user.grin("sync", "--frozen", "--computer", "./locked");
        assertThat(semverOn("locked")).isEqualTo("return 'versions'");

        user.grin("cache", "clean");
        user.grin("config", "set", "servers", user.folder.resolve("mirror").toString());
        user.github.forgetRequests();
        user.grin("install", "unicornpkg:semver", "--computer", "./mirrored");
        assertThat(user.github.requests()).isZero();
        assertThat(semverOn("mirrored")).isEqualTo("return 'versions'");
    }

    @Test
    void aTableCannotReachAPrivateHostThatTheUserDidNotName() {
        try (WebServer other = new WebServer()) {
            user.has(
                    "cat/spy.lua",
                    "return {pkgType = 'local.generic', instdat = {filemaps = {['%s'] = '/lib/a.lua'}}}"
                            .formatted(other.file("/a.lua", "return 1")));
            user.grin("config", "set", "indexes", "unicornpkg:" + user.folder.resolve("cat"));

            assertThat(user.refused("install", "spy")).contains("--allow-host");
            assertThat(other.requests()).isEmpty();
        }
    }

    @Test
    void anEmptySearchGivesACommandThatKeepsTheOtherIndexes() {
        user.grin("config", "set", "indexes", "unicornpkg");

        assertThat(user.succeeds("search", "zork").err())
                .contains("not turned on: pinestore. To use them: grin config set indexes unicornpkg pinestore");
        assertThat(site.requests()).isEmpty();
    }
}
