package grin.source;

import static grin.kit.Archives.bytes;
import static grin.kit.Archives.tarGz;
import static grin.kit.Archives.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.disk.FolderDisk;
import grin.kit.Fault;
import grin.kit.WebServer;
import grin.model.Download;
import grin.model.Options;
import grin.model.Sha256;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Addresses, pastes, gists and static servers. */
class WebSourcesTest extends SourceFixture {
    @AutoClose
    final WebServer server = new WebServer();

    @Test
    void aFileIsVersionedByItsHashAndCanBePinned() {
        String url = server.file("/dig.lua", "dig()");
        String hash = Sha256.of(bytes("dig()"));

        assertThat(get(url).id()).isEqualTo("url/dig " + hash.substring(0, 8));

        assertThat(server.requests()).hasSize(1);

        server.file("/dig.lua", "changed()");
        assertThat(get(url, Options.NONE.with("sha256", hash)).files()).containsEntry("dig.lua", "dig()");
        assertThat(get(url).files()).containsEntry("dig.lua", "changed()");
        emptyCache();
        assertThatThrownBy(() -> get(url, Options.NONE.with("sha256", hash))).hasMessageContaining("expected " + hash);
    }

    @Test
    void anArchiveIsKnownByItsBytes() {
        Got got = get(
                server.file("/download", tarGz("top/grin.json", "{\"version\": \"2.0\"}")),
                Options.NONE.with("name", "ann/app"));

        assertThat(got.id()).isEqualTo("ann/app 2.0");
        assertThat(got.fetched().download().kind()).isEqualTo(Download.Kind.ASSET);
        assertThatThrownBy(() -> get(server.file("/a.zip", "plain text"))).hasMessageContaining("is not a zip");
        assertThatThrownBy(() -> get(server.file("/a.lua", "<html>"))).hasMessageContaining("an HTML page");
        assertThatThrownBy(() -> get(server.file("/b.lua", ""))).hasMessageContaining("has no bytes");
    }

    @Test
    void aDependencyReachesOnlyAllowedPrivateHosts() {
        String url = server.file("/a.lua", "x");

        assertThatThrownBy(() -> getDependency(url)).hasMessageContaining("--allow-host " + server.host());
        assertThatThrownBy(() -> getDependency(github.web.redirect("/hop", url)))
                .hasMessageContaining("private address");
        assertThat(server.requests()).isEmpty();

        set(settings -> settings.allowedHosts(List.of(server.host())));
        assertThat(getDependency(url).files()).containsOnlyKeys("a.lua");
    }

    @Test
    void aPastesLineEndsDoNotChangeItsHash() {
        String text = "print(1)\n".repeat(5000);
        github.paste("Ab12Cd34", text);

        Got got = get("pastebin:Ab12Cd34");

        assertThat(got.files()).isEqualTo(Map.of("Ab12Cd34.lua", text));
        assertThat(got.fetched().download().sha256()).isEqualTo(Sha256.of(bytes(text)));
        assertThat(get("pastebin:Ab12Cd34", Options.NONE.with("name", "me/dig")).files())
                .containsOnlyKeys("dig.lua");
    }

    @Test
    void aCaptchaIsNoPaste() {
        github.paste("Ab12Cd34", "x");
        github.web.fail("Ab12Cd34", Fault.HTML_PAGE);

        assertThatThrownBy(() -> get("pastebin:Ab12Cd34")).hasMessageContaining("captcha");
        assertThatThrownBy(() -> get("pastebin:gone")).hasMessageContaining("no such paste");
        assertThatThrownBy(() -> get("pastebin:../x")).hasMessageContaining("not a paste's code");
    }

    @Test
    void aGistIsLockedToItsRevision() {
        String large = "x".repeat(1_100_000);
        github.gist("one", "dig.lua", "dig()");
        github.gist("many", "a.lua", "é", "large.txt", large);
        Got one = get("gist:one");
        Got many = get("gist:ann/many");
        github.gist("one", "dig.lua", "revised");
        github.gist("many", "a.lua", "revised");
        emptyCache();

        assertThat(many.release().name()).hasToString("gist/many");
        assertThat(replay(one).files()).isEqualTo(Map.of("dig.lua", "dig()"));
        assertThat(replay(many).files()).isEqualTo(Map.of("a.lua", "é", "large.txt", large));
    }

    @Test
    void aStaticServerServesOneVersionOfAName() {
        server.file("/picl/dig@1.2/meta", "\uFEFF# The extension\r\next: lua\r\n");
        server.file("/picl/dig@1.2/dig@1.2.lua", "dig()");
        set(settings -> settings.servers(List.of(server.url() + "/picl/")));

        Got got = get("dig@1.2");

        assertThat(got.id()).isEqualTo("server/dig 1.2");
        assertThat(got.files()).isEqualTo(Map.of("dig.lua", "dig()"));
        assertThatThrownBy(() -> get("dig")).hasMessageContaining("needs a version");
        assertThatThrownBy(() -> get("dig@^1")).hasMessageContaining("takes no range");
        assertThatThrownBy(() -> get("dig@2.0")).hasMessageContaining("nor on " + server.url());
    }

    @Test
    void aStaticServerMayBeAFolder() throws IOException {
        FolderDisk host = new FolderDisk(folder);
        host.write("ui@1/meta", bytes("ext:zip"));
        host.write("ui@1/ui@1.zip", zip("ui.lua", "x"));
        set(settings -> settings.servers(List.of(folder.toString())));

        Got got = get("ui@1");
        assertThat(got.files()).containsOnlyKeys("ui.lua");

        emptyCache();
        set(settings -> settings.servers(List.of()));
        assertThatThrownBy(() -> replay(got)).hasMessageContaining("not an http or https address");
    }
}
