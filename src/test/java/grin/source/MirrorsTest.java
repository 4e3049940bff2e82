package grin.source;

import static grin.kit.Archives.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.disk.FolderDisk;
import grin.kit.Archives;
import grin.kit.WebServer;
import grin.model.Download;
import grin.model.Fields;
import grin.model.Options;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MirrorsTest extends SourceFixture {
    @AutoClose
    final WebServer server = new WebServer();

    private FolderDisk mirror() {
        return new FolderDisk(folder.resolve("mirror"));
    }

    /** Mirrors what a spec gives, then forgets that it was ever fetched. */
    private Got mirror(String spec, Options options) throws IOException {
        Got got = get(spec, options);
        Download download = got.fetched().download();
        Fields entry = new Fields(new JsonObject().add("options", options.toJson()))
                .put("version", got.release().version().tag());
        download.writeTo(entry);
        JsonObject list = new JsonObject()
                .add("name", got.release().name().toString())
                .add("releases", new JsonArray().add(entry.json()));
        mirror().write(Mirrors.listPath(got.release().source()), bytes(list));
        mirror().write(
                        Mirrors.filePath(download.sha256()),
                        got.fetched().original().open().readAllBytes());
        server.folder(mirror().root());
        emptyCache();
        github.forgetRequests();
        return got;
    }

    private void servers(String... servers) {
        set(settings -> settings.servers(List.of(servers)).disk(new FolderDisk(folder)));
    }

    @Test
    void aMirrorServesByAddressFolderOrDiskWithNoRequestToTheSource() throws IOException {
        github.release("Ann/App", "1.0", "a", "x");
        github.paste("Ab12", "paste");
        Got app = mirror("ann/app", Options.NONE);
        mirror("pastebin:Ab12", Options.NONE);

        for (String place : List.of(server.url(), mirror().root().toString(), "disk:/mirror")) {
            servers(place);
            emptyCache();

            assertThat(get("ann/app").fetched().download())
                    .isEqualTo(app.fetched().download());
            assertThat(get("pastebin:Ab12").files()).containsValue("paste");
        }
        assertThat(github.requests()).isZero();
    }

    @Test
    void aSourceArchiveServesOtherOptionsToo() throws IOException {
        github.repository("ann/ui").branch("main", "ui/a", "", "docs/a", "");
        mirror("ann/ui#main", Options.NONE.with("export", "ui"));
        servers(server.url());

        assertThat(get("ann/ui#main").files()).containsOnlyKeys("ui/a", "docs/a");
        assertThat(github.requests()).isZero();
    }

    @Test
    void whatAMirrorLacksComesFromTheSource() throws IOException {
        github.release("ann/app", "1.0", "a", "1");
        mirror("ann/app", Options.NONE);
        github.release("ann/app", "2.0", "a", "2");
        servers(server.url());

        assertThat(get("ann/app").id()).isEqualTo("ann/app 1.0");
        assertThat(get("ann/app@2").files()).containsEntry("a", "2");
        assertThat(said).isEmpty();
    }

    @Test
    void aMirrorThatLiesOrIsDownIsPassedOver() throws IOException {
        github.release("ann/app", "1.0", "a", "real");
        Got got = mirror("ann/app", Options.NONE);
        mirror().write(Mirrors.filePath(got.fetched().download().sha256()), Archives.zip("a", "forged"));
        servers(server.url());

        assertThat(replay(got).files()).containsEntry("a", "real");
        server.otherwise(request -> WebServer.status(500));
        emptyCache();
        assertThat(get("ann/app").files()).containsEntry("a", "real");

        assertThat(said).filteredOn(text -> text.contains("was passed over")).hasSize(2);
    }
}
