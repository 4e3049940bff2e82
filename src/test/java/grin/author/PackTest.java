package grin.author;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.StandInGitHub;
import grin.kit.User;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PackTest {
    @AutoClose
    final User user = new User();

    @BeforeEach
    void aPackage() {
        user.has("grin.json", "{\"name\": \"ann/app\"}", "bin/app.lua", "print('hi')" + " ".repeat(700));
    }

    /** The entries as a reader finds them that starts at the top and never seeks, as the original Grin's does. */
    private List<String> entries() throws IOException {
        byte[] text = Files.readAllBytes(user.folder.resolve("dist/app.zip.base64"));
        assertThat(new String(text, US_ASCII)).matches("[A-Za-z0-9+/=]+");
        List<String> names = new ArrayList<>();
        try (ZipInputStream zip =
                new ZipInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(text)))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                assertThat(entry.getCompressedSize()).as("size before data").isNotNegative();
                names.add(entry.getName());
            }
        }
        return names;
    }

    @Test
    void theSameFilesGiveTheSameBytes() throws IOException {
        assertThat(user.grin("pack", "--out", "first"))
                .endsWith("has 2 files, and takes 2,211 bytes of a computer's disk.");
        Map<String, String> first = User.files(user.folder.resolve("first"));
        Files.setLastModifiedTime(user.folder.resolve("bin/app.lua"), FileTime.fromMillis(0));
        user.grin("bundle", "--out", "bundled.lua");

        user.grin("pack");

        assertThat(User.files(user.folder.resolve("dist")))
                .isEqualTo(first)
                .containsOnlyKeys("app.zip", "app.zip.base64");
        assertThat(entries()).containsExactly("bin/", "bin/app.lua", "grin.json");
    }

    @Test
    void gitAndLocalConfigurationStayOut() throws IOException {
        user.environment.put("GRIN_HOME", user.folder.resolve("home").toString());
        user.has(
                ".git/config",
                "x",
                ".env",
                "x",
                "bin/.settings",
                "x",
                "home/config.json",
                "{}",
                "picl.conf",
                "x",
                ".gitignore",
                "*.log\r\n!wanted.log\r\nnotes/\r\n",
                "a.log",
                "x",
                "wanted.log",
                "x",
                "notes/a",
                "x");
        user.grin("install", "./bin", "--computer", "turtle");
        user.grin("lock");

        user.grin("pack");

        assertThat(entries()).containsExactly("bin/", "bin/app.lua", "grin.json", "wanted.log");
    }

    @Test
    void includeTakesWhatItNamesOnPurpose() throws IOException {
        user.has("grin.json", "{\"name\": \"ann/app\", \"include\": [\"bin\", \".theme\"]}");
        user.has(".gitignore", "bin", ".theme", "x", "bin/.env", "x");

        user.grin("pack");

        assertThat(entries()).containsExactly(".theme", "bin/", "bin/app.lua", "grin.json");
    }

    @Test
    void anExportedFolderInstallsFromEitherArchive() {
        user.has("grin.json", "\ufeff{\"name\": \"ann/app\", // built\n \"export\": \"out\",}", ".gitignore", "out");
        user.has("out/bin/app.lua", "print('built')");
        user.grin("pack");

        for (String archive : List.of("./dist/app.zip", "./dist/app.zip.base64")) {
            assertThat(user.grin("try", archive)).isEqualTo("built");
        }
    }

    @Test
    void itWarnsOfWhatWouldGoWrongOnAComputer() {
        user.has(
                "grin.json", "{\"name\": \"ann/app\", \"lib\": \"libs\", \"scripts\": {\"prepare\": \"setup.lua\"}}",
                "bin/broken", "print(1)\nif then",
                "bin/marked.lua", "\ufeffprint(1)",
                "what?.txt", "x");

        assertThat(user.succeeds("pack").err())
                .contains("lib names \"libs\"", "scripts.prepare names \"setup.lua\"")
                .contains("bin/broken:2: syntax error", "bin/marked.lua:1: syntax error: it starts with a byte-order")
                .contains("\"what?.txt\" becomes \"what.txt\" in the game");
    }

    @Test
    void aFileThatHoldsTheTokenIsRefused() {
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        user.has("notes.txt", "token: " + StandInGitHub.TOKEN);

        assertThat(user.refused("pack"))
                .contains("notes.txt holds your GitHub token")
                .doesNotContain(StandInGitHub.TOKEN);
        assertThat(user.folder.resolve("dist")).doesNotExist();
    }
}
