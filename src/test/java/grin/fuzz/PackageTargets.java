package grin.fuzz;

import static grin.fuzz.TargetSupport.accepted;
import static grin.fuzz.TargetSupport.agree;
import static grin.fuzz.TargetSupport.answer;
import static grin.fuzz.TargetSupport.isPlain;
import static grin.fuzz.TargetSupport.same;
import static grin.fuzz.TargetSupport.words;

import com.eclipsesource.json.JsonObject;
import grin.model.Fields;
import grin.model.Limits;
import grin.model.Manifest;
import grin.model.MisspeltFields;
import grin.model.Options;
import grin.model.PackageLayout;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** What says how a package is laid out, on both engines: a lock's layout, the options, and misspelt fields. */
final class PackageTargets {
    private static final List<String> WORDS = Stream.concat(
                    FileTargets.JSON.stream(), words("/ .. ../ . ... \\\\ * | s e false").stream())
            .toList();
    private static final String LAYOUT = """
            {"omit":["docs"],"rename":{"a.min.lua":"a.lua"},"bin":["."],"lib":["src"],"names":["gui"],\
            "private":["c.lua"],"paths":{"lib/f":"lib/f.lua","v":"."},"submodules":{"k":"a/k"},"startup":"s.lua",\
            "startupOff":true,"at":"/disk/x","keep":["*.cfg"]}""";
    private static final String OPTIONS = """
            {"program":["a","b"],"at":"./disk/x/","allFiles":true,"keep":"*.cfg"}""";
    static final String OUTLINE = """
            local function outline(value)
                local parts = {}
                for key, item in pairs(type(value) == "table" and value or {}) do
                    parts[#parts + 1] = key .. "=" .. outline(item)
                end
                table.sort(parts)
                return "(" .. (type(value) == "table" and table.concat(parts) or tostring(value)) .. ")"
            end
            """;
    private static final String FIELDS = OUTLINE + """
            local fields = require("format.json").decode(input, "it", { numbersAsText = true })
            """;

    private final BareLua lua;

    PackageTargets(BareLua lua) {
        this.lua = lua;
    }

    List<Target> all() {
        return List.of(
                new Target(
                        "layout",
                        List.of(LAYOUT),
                        WORDS,
                        input -> readsAlike(
                                input,
                                json -> PackageLayout.read(new Fields(json)).toJson(),
                                "require('model.package_layout').check")),
                new Target(
                        "options",
                        List.of(OPTIONS),
                        WORDS,
                        input -> readsAlike(
                                input,
                                json -> Options.read(new Fields(json)).toJson(),
                                "require('model.requirement_parser').options")),
                new Target("misspelt", List.of(FileTargets.MANIFEST), WORDS, this::misspelt));
    }

    /** Where it expects a list, Lua takes an object as an empty one and {@code false} as none. Java refuses both. */
    private boolean readsAlike(byte[] input, UnaryOperator<JsonObject> reader, String luaReader) throws IOException {
        if (!accepted(answer(() -> Fields.of(FileTargets.parse(input), "It")))) {
            return false;
        }
        String java = answer(() -> {
            JsonObject read = reader.apply(FileTargets.parse(input).asObject());
            same("it reads back as another", read, reader.apply(read));
            return FileTargets.outline(read);
        });
        String portable = lua.run(FIELDS + "return outline(" + luaReader + "(fields))", input);
        boolean isOverlooked = !accepted(java) && accepted(portable) && hasOtherValueForList(input);
        return isPlain(input) && FileTargets.isComparable(input) && !isOverlooked && agree(java, portable);
    }

    private static boolean hasOtherValueForList(byte[] input) {
        JsonObject json = FileTargets.parse(input).asObject();
        return Stream.of("omit", "bin", "lib", "names", "private", "keep", "program")
                .anyMatch(field -> json.get(field) != null
                        && (json.get(field).isObject() || json.get(field).isFalse()));
    }

    private boolean misspelt(byte[] input) throws IOException {
        String java =
                answer(() -> String.join("\n", MisspeltFields.warnings(Manifest.parse(input, "it", Limits.DEFAULT))));
        if (!accepted(java)) {
            return false;
        }
        String portable = lua.run(
                FIELDS + "return table.concat(require('model.misspelt_fields').warnings(fields), '\\n')", input);
        boolean isComparable =
                isPlain(input) && !TargetSupport.text(input).contains("\\") && FileTargets.isComparable(input);
        return isComparable && agree(java, portable) && !java.isEmpty();
    }
}
