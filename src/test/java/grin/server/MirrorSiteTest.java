package grin.server;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import grin.kit.WebServer;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MirrorSiteTest {
    @AutoClose
    private final User user = new User();

    @AutoClose
    private final WebServer server = new WebServer();

    private final Path mirror = user.folder.resolve("mirror");

    @BeforeEach
    void anApp() {
        server.folder(mirror);
        user.github.release(
                "ann/app", "1.9", "app.lua", "print('app ran')", "grin.json", "{\"description\": \"An app\"}");
    }

    private String page() {
        return User.read(mirror.resolve("index.html"));
    }

    private String onStockComputer(String... words) {
        return user.grin(Stream.concat(Stream.of("run", "--stock", "--allow-host", "127.0.0.1"), Stream.of(words))
                .toArray(String[]::new));
    }

    @Test
    void oneLineGivesAPlayerGrinAndTheMirrorsPackages() {
        String line = "wget run " + server.url() + "/grin-get.lua";
        assertThat(user.grin("mirror", "ann/app", "--out", "mirror", "--url", server.url() + "/"))
                .endsWith(line);
        user.github.forgetRequests();
        User.write(user.computer, ".settings", "{ [\"grin.servers\"] = \"/disk\" }");

        assertThat(onStockComputer(line.split(" "))).contains("is ready", "Packages now come from " + server.url());
        onStockComputer(line.split(" "));

        assertThat(User.read(user.computer.resolve(".settings"))).contains('"' + server.url() + ",/disk\"");
        onStockComputer("grin-get", "install", "app");
        assertThat(onStockComputer("app")).isEqualTo("app ran");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aRepositoryWithASubmoduleNeedsNoGitHubOnEitherEngine() {
        String commit = user.github.repository("bob/coins").branch("main", "init.lua", "return 'coins'");
        user.github
                .repository("ann/shop")
                .tag(
                        "1.0",
                        "shop.lua",
                        "print((require('vendor.money')))",
                        ".gitmodules",
                        "[submodule \"m\"]\npath = vendor/money\nurl = https://github.com/bob/coins\n",
                        "vendor/money",
                        "Subproject commit " + commit);
        user.grin("mirror", "ann/shop", "--out", "mirror", "--url", server.url());
        user.grin("cache", "clean");
        user.github.forgetRequests();

        onStockComputer("wget", "run", server.url() + "/grin-get.lua");
        assertThat(onStockComputer("grin-get", "install", "shop")).doesNotContain("warning");
        assertThat(onStockComputer("shop")).isEqualTo("coins");

        user.grin("remove", "--all");
        user.grin("config", "set", "servers", server.url());
        user.grin("install", "shop");
        assertThat(user.grin("run", "shop")).isEqualTo("coins");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aLaterRunKeepsTheAddressAndListsEveryVersion() {
        user.grin("mirror", "--out", "mirror", "--url", "https://example.org/grin");
        assertThat(page()).contains("0 packages");
        user.grin("mirror", "ann/app", "--out", "mirror");
        user.github.release("ann/app", "1.10", "app.lua", "", "grin.json", "{\"description\": \"An app\"}");
        user.grin("mirror", "ann/app", "--out", "mirror");

        assertThat(page())
                .contains("wget run https://example.org/grin/grin-get.lua", "grin-get install app", "<p>An app</p>")
                .containsPattern("<b>1.10</b> \\d+ bytes.*<b>1.9</b> \\d+ bytes");
    }

    @Test
    void aPackagesTextStaysText() {
        user.github.release("eve/bad", "1<i>", "bad.lua", "", "grin.json", """
                {"description": "</p><script>alert(1)</script>\\" onclick='x' {{script}} $1"}""");
        user.grin("mirror", "eve/bad", "--out", "mirror", "--url", "https://example.org/a&b");

        assertThat(page())
                .contains("&lt;script&gt;alert(1)&lt;/script&gt;&quot; onclick=&#39;x&#39; {{script}} $1", "a&amp;b")
                .containsOnlyOnce("<script>")
                .doesNotContain("<i>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"example.org", "ftp://a", "http://a b", "http://a,b", "http://me:pw@a", "http://a?b", ""})
    void anAddressThatAPlayerCouldNotUseIsRefused(String address) {
        assertThat(user.refused("mirror", "ann/app", "--out", "mirror", "--url", address))
                .contains("cannot be a mirror's address")
                .doesNotContain("pw@");
        assertThat(mirror).doesNotExist();
    }

    @Test
    void aPageThatGrinDidNotWriteIsKept() {
        User.write(mirror, "index.html", "mine");

        assertThat(user.refused("mirror", "ann/app", "--out", "mirror", "--url", "https://example.org"))
                .contains("index.html", "Move it");
        user.grin("mirror", "ann/app", "--out", "mirror");
        assertThat(page()).isEqualTo("mine");
    }
}
