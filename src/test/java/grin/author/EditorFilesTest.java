package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.JsonValue;
import grin.kit.User;
import grin.model.Json;
import grin.model.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the schema and the Lua definitions that {@code grin init} writes to what they describe. */
class EditorFilesTest {
    @AutoClose
    final User user = new User();

    Schema schema;

    @BeforeEach
    void aNewPackage() {
        user.grin("init");
        schema = new Schema(json(read(json(read("grin.json")).asObject().getString("$schema", "")))
                .asObject());
    }

    private String read(String file) {
        return User.read(user.folder.resolve(file));
    }

    private static JsonValue json(String text) {
        return Json.parse(text.getBytes(UTF_8), "example", Limits.DEFAULT);
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /** The names in the first column of the first table after a text. */
    private static List<String> fields(String page, String after) {
        String table = page.substring(page.indexOf("|---", page.indexOf(after))).split("\n\n", 2)[0];
        return found("`(\\w+)`", String.join(" ", found("(?m)^\\| ([^|]*)", table)));
    }

    private List<String> properties(JsonValue of) {
        return of.asObject().get("properties").asObject().names();
    }

    @Test
    void theSchemaAllowsEveryManifestInTheDocsAndExamples() {
        String page = User.read(Path.of("docs/reference/manifest.md"));
        List<String> manifests = new ArrayList<>(found("(?s)```json\n(.*?)```", page));
        for (String form : found("(?m)^\\| an? [^|]*\\| `(.*)` \\|$", page)) {
            manifests.add("{\"dependencies\": " + form + "}");
        }
        for (String folder : List.of("docs", "examples")) {
            User.files(Path.of(folder)).forEach((path, text) -> {
                manifests.addAll(found("(?s)```json file=\\S*grin\\.json\n(.*?)```", text));
                manifests.addAll(path.endsWith("grin.json") ? List.of(text) : List.of());
            });
        }
        manifests.add(read("grin.json"));

        assertThat(manifests).hasSizeGreaterThan(10).allMatch(text -> schema.allows(json(text)));
    }

    @Test
    void theSchemaHasEveryFieldThatTheDocsHave() {
        String page = User.read(Path.of("docs/reference/manifest.md"));
        List<String> fields = new ArrayList<>(fields(page, "| Field |"));
        fields.add("$schema");

        assertThat(properties(schema.root())).containsExactlyInAnyOrderElementsOf(fields);
        assertThat(properties(schema.root().get("definitions").asObject().get("options")))
                .containsExactlyInAnyOrderElementsOf(fields(page, "| Option |"));
    }

    @Test
    void theSchemaRefusesMistakes() {
        assertThat(List.of(
                        "{\"name\": \"a/b/c\"}",
                        "{\"bin\": {}}",
                        "{\"dependencies\": [{\"version\": \"1\"}]}",
                        "{\"dependencies\": {\"a/b\": {\"sha256\": \"abc\"}}}",
                        "{\"scripts\": {\"build\": []}}",
                        "{\"routes\": [[\"*.png\"]]}"))
                .noneMatch(text -> schema.allows(json(text)));
    }

    @ParameterizedTest
    @CsvSource({"--no-links", "--stock"})
    void theDefinitionsNameWhatTheTablesHold(String engine) {
        String api = read(".grin/types/grin.lua");
        List<String> members = new ArrayList<>(found("function grin\\.(\\w+)", api));
        members.addAll(found("---@field (\\w+)", api.substring(api.indexOf("---@class grin\n"))));
        String spec = read(".grin/types/spec.lua");
        user.has("spec/names_spec.lua", """
                local function show(kind, holder)
                    for name, value in pairs(holder) do
                        if not name:find("^_") and (kind == "api" or type(value) == "function") then
                            print(kind, name)
                        end
                    end
                end
                show("api", grin)
                show("expect", getmetatable(expect(1)).__index)
                show("global", _ENV)
                """);

        String printed = user.grin("test", engine);

        assertThat(found("(?m)^api\\s+(\\w+)", printed)).containsExactlyInAnyOrderElementsOf(members);
        assertThat(found("(?m)^expect\\s+(\\w+)", printed))
                .containsExactlyInAnyOrderElementsOf(found("@field (\\w+) fun\\(self", spec));
        assertThat(found("(?m)^global\\s++(?!require)(\\w+)", printed))
                .containsExactlyInAnyOrderElementsOf(found("(?m)^function (\\w+)", spec));
    }
}
