package grin.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.kit.Archives;
import grin.kit.Disks;
import grin.kit.User;
import grin.kit.WebServer;
import grin.source.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Trust in a host path or a private address reaches as far as what the user named, and no further. */
class TrustScopeTest {
    @AutoClose
    private final User user = new User();

    @AutoClose
    private final WebServer intranet = new WebServer();

    private final String privateUrl = intranet.file("/a.zip", Archives.zip("a.lua", ""));
    private final String needsPrivateUrl = "{\"dependencies\": [\"" + privateUrl + "\"]}";

    @Test
    void aNamedFolderIsRememberedForThatComputerAlone() {
        user.has("lib/a.lua", "return 1");
        user.grin("install", "./lib");
        User.delete(user.computer.resolve("grin/packages/local"));
        User.write(user.folder, "other/grin/grin.json", User.read(user.computer.resolve("grin/grin.json")));

        user.grin("sync");

        assertThat(user.packageFile("local/lib/local/a.lua")).isEqualTo("return 1");
        assertThat(user.refused("sync", "--computer", "other")).contains("you have not named it");
    }

    @Test
    void aTypedInstallerLineMayNameAPrivateAddressAndAManifestsMayNot() {
        String url = intranet.file("/tool.lua", "print(1)");
        user.has("packed.zip", Archives.zip("grin.json", "{\"dependencies\": [\"installer:wget " + url + "\"]}"));
        assertThat(user.refused("install", "./packed.zip")).contains("private address");
        assertThat(intranet.requests()).isEmpty();

        user.grin("wget", url);
        intranet.file("/tool.lua", "print(2)");
        user.grin("upgrade", "--yes");

        assertThat(User.read(user.computer.resolve("tool.lua"))).isEqualTo("print(2)");
    }

    @Test
    void aNamedFolderVouchesForItsDependenciesAndANamedArchiveDoesNot() {
        user.has("folder/grin.json", needsPrivateUrl, "packed.zip", Archives.zip("grin.json", needsPrivateUrl));

        assertThat(user.refused("install", "./packed.zip")).contains("private address");
        assertThat(intranet.requests()).isEmpty();

        user.grin("install", "./folder");
        assertThat(intranet.requests()).isNotEmpty();
    }

    @Test
    void aFolderOnTheComputerVouchesForNothing() {
        Disk disk = Disks.of(Map.of("app/grin.json", needsPrivateUrl));
        Grin program = user.library(disk).sandboxed().build();

        assertThatThrownBy(() -> program.install("./app")).hasMessageContaining("private address");
        assertThat(intranet.requests()).isEmpty();
    }

    @Test
    void onlyAFolderOnTheHostMayDependOnAHostPath() {
        String needsHostPath = "{\"dependencies\": [\"file:"
                + user.folder.resolve("lib").toString().replace('\\', '/') + "\"]}";
        user.has("lib/a.lua", "", "app/grin.json", needsHostPath, "app.zip", Archives.zip("grin.json", needsHostPath));
        Disk disk = Disks.of(Map.of("app/grin.json", needsHostPath));
        Grin program = user.library(disk).sandboxed().build();

        assertThatThrownBy(() -> program.install("./app")).hasMessageContaining("only a local folder");
        assertThat(user.refused("install", "./app.zip")).contains("only a local folder");

        user.grin("install", "./app");
        assertThat(user.installed()).containsExactly("local/app/local", "local/lib/local");
    }

    @Test
    void anIndexCannotVouchForAPrivateAddress() {
        String index =
                user.github.web.file("/index.json", "{\"packages\": {\"tool\": {\"from\": \"" + privateUrl + "\"}}}");
        user.grin("config", "set", "indexes", index);

        assertThat(user.refused("install", "tool")).contains("private address");
        assertThat(intranet.requests()).isEmpty();
    }

    @Test
    void computersThatShareSourcesEachReadAPathFromTheirOwnDisk() throws IOException {
        user.has("lib/a.lua", "the host's");
        try (Sources shared = user.library(new MemoryDisk()).openSources()) {
            for (String text : List.of("first", "second")) {
                Disk disk = Disks.of(Map.of("lib/a.lua", text));

                user.library(disk).sources(shared).sandboxed().build().install("./lib");

                assertThat(disk.read("grin/packages/local/lib/local/a.lua"))
                        .asString(UTF_8)
                        .isEqualTo(text);
            }
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPathThatDoesNotExistYetCannotEnterTheConfigurationThroughALink() throws IOException {
        Path link = Files.createSymbolicLink(user.folder.resolve("innocent"), Files.createDirectories(user.home));
        Home home = Home.find(user.environment);

        assertThatThrownBy(() -> home.checkApartFrom(link.resolve("extensions/new.lua")))
                .hasMessageContaining("is part of Grin's own configuration");
    }
}
