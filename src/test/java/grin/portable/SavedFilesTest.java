package grin.portable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import grin.disk.Disk;
import grin.kit.Disks;
import grin.kit.Lua;
import grin.kit.User;
import grin.model.Text;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files as people and Windows save them. */
class SavedFilesTest {
    private static final String MANIFEST = "{\n // café\n \"name\": \"ann/app\",\n \"version\": 1.10,\n}\n";
    private static final String INDEX = "{\"packages\": {\n \"zui\": {\"description\": \"café\", \"from\": \"a/b\"}}}";

    @AutoClose
    private final User user = new User();

    static List<Named<Function<String, byte[]>>> ways() {
        return List.of(
                named("a mark and CRLF", text -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8)),
                named("UTF-16 with a mark", text -> text.getBytes(UTF_16)),
                named("UTF-16 without", text -> text.getBytes(UTF_16LE)),
                named("a code page and CR", text -> text.replace('\n', '\r').getBytes(Charset.forName("cp1252"))),
                named("no-break spaces", text -> text.replace("\n ", "\n\u00A0").getBytes(UTF_8)));
    }

    @ParameterizedTest
    @MethodSource("ways")
    void bothEnginesReadAManifestAndAnIndex(Function<String, byte[]> save) throws IOException {
        user.has("app/grin.json", save.apply(MANIFEST), "index.json", save.apply(INDEX));
        user.grin("config", "set", "indexes", "./index.json");
        assertThat(user.grin("install", "./app")).isEqualTo("Installed ann/app 1.10");
        assertThat(user.grin("search", "zui")).contains("café");

        Disk disk = Engines.diskWithGrin();
        disk.write("app/grin.json", save.apply(MANIFEST));
        disk.write("index.json", save.apply(INDEX));
        assertThat(Lua.run(Engines.stock(user, disk).setting("grin.indexes", "/index.json"), """
                        assert(grin.install("/app")) print(grin.list()[1].id) shell.run("grin-get search zui")
                        """)
                        .output())
                .contains("ann/app/1.10", "café");
    }

    @ParameterizedTest
    @MethodSource("ways")
    void bothEnginesReadAStaticServersMeta(Function<String, byte[]> save) throws IOException {
        for (String meta : List.of("ext:lua\n", "# café\next: \"lua\" # code\n")) {
            user.has("srv/dig@1/meta", save.apply(meta), "srv/dig@1/dig@1.lua", "return 1");
            assertThat(user.grin("get", "dig@1", "--url", "./srv")).endsWith("dig@1.lua");

            Disk disk = Engines.diskWithGrin();
            disk.write("srv/dig@1/meta", save.apply(meta));
            disk.write("srv/dig@1/dig@1.lua", "return 1".getBytes(UTF_8));
            Lua.run(Engines.stock(user, disk).setting("grin.servers", "/srv"), "assert(grin.install('dig@1'))")
                    .output();
            assertThat(Disks.contents(disk)).containsEntry("grin/packages/server/dig/1/dig.lua", "return 1");
        }
    }

    @Test
    void aStrayByteLeavesTheUtf8AroundItWhole() {
        user.has("app/grin.json", (Text.asBytes("{\"description\": \"Лепи caf") + "é\"}").getBytes(ISO_8859_1));
        user.grin("install", "./app");
        assertThat(user.grin("info", "local/app")).contains("Лепи café");
    }

    @Test
    void aCodePageIsWarnedOfAndNeverWrittenBack() {
        Charset cyrillic = Charset.forName("cp1251");
        byte[] manifest = "{\"name\": \"ann/app\", \"description\": \"Лепи\"}".getBytes(cyrillic);
        user.has(
                "grin.json",
                manifest,
                "index.json",
                INDEX.replace("café", "Лепи").getBytes(cyrillic));
        user.has("picl.conf", "url:./srv\n# Лепи".getBytes(cyrillic), "srv/a@1/meta", "", "srv/a@1/a@1", "1");

        assertThat(user.succeeds("install", ".").err()).contains("grin.json is not UTF-8");
        assertThat(user.succeeds("pack").err()).contains("grin.json is not UTF-8");
        assertThat(user.succeeds("search", "zui", "--index", "./index.json").err())
                .contains("index.json is not UTF-8");
        assertThat(user.succeeds("get", "a@1").err()).contains("picl.conf is not UTF-8");
        assertThat(user.refused("add", "ann/ui")).contains("could spoil its accents");
        assertThat(user.folder.resolve("grin.json")).hasBinaryContent(manifest);
    }

    @Test
    void takingADependencyOutNeverWritesAGuessBack() {
        byte[] manifest =
                "{\"description\": \"Лепи\", \"dependencies\": \"ann/ui\"}".getBytes(Charset.forName("cp1251"));
        user.has("grin.json", manifest);

        assertThat(user.refused("remove", "ann/ui", "--project", ".")).contains("could spoil its accents");
        assertThat(user.folder.resolve("grin.json")).hasBinaryContent(manifest);
    }

    private String refusal(Object manifest) {
        user.has("app/grin.json", manifest);
        return user.refused("install", "./app");
    }

    @Test
    void aMessageNamesTheCause() {
        assertThat(refusal("```json\n{}\n```")).contains("take out the lines with ```");
        assertThat(refusal("{\"bin\": \"src\\programs\"}")).contains("write a backslash twice");
        assertThat(refusal("{\"description\": \"表示\"}".getBytes(Charset.forName("Shift_JIS"))))
                .contains("save the file as UTF-8");
    }
}
