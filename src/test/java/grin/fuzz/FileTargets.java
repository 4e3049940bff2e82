package grin.fuzz;

import static grin.fuzz.TargetSupport.accepted;
import static grin.fuzz.TargetSupport.agree;
import static grin.fuzz.TargetSupport.agreeIfBothAnswer;
import static grin.fuzz.TargetSupport.answer;
import static grin.fuzz.TargetSupport.isPlain;
import static grin.fuzz.TargetSupport.same;
import static grin.fuzz.TargetSupport.text;
import static grin.fuzz.TargetSupport.words;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.kit.Lua;
import grin.model.Fields;
import grin.model.Json;
import grin.model.JsonEdit;
import grin.model.Limits;
import grin.model.LockFile;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Text;
import grin.source.Sources;
import grin.source.StaticSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;

/** The parsers of text files. */
final class FileTargets {
    static final List<String> JSON = words("{ } [ ] , : \" \\ \\u00e9 // /* */ \n \r SPACE null true 1.10 [] {}"
            + " \"a\":{}, \"a\":1, \"from\":\"a/b\", \"version\":\"#x\", \"dependencies\":[], \"name\":null, \"\"");
    static final String MANIFEST = """
            {"name":"a/b","version":1.10,"bin":"x:y","keep":["*.cfg"],"runtimes":"cc-tweaked >=1.109",\
            "scripts":{"prepare":"p.lua"},"resources":{"r":{"path":"r","dependencies":"c/d:e/f/1"}},\
            "dependencies":{"g/h":"^2","i/j":{"from":"gist:ab","include":["x"],"dependencies":["k/l"]},"m/n":"#x"}}""";
    private static final String LOCK = """
            {"format":1,"requires":[{"from":"a/b","package":"a/b/1"}],"packages":{"a/b/1":{"version":"1",\
            "source":"a/b","aliases":["a/c"],"kind":"asset","url":"https://h.example/b.zip","options":{"export":"x"},\
            "layout":{"omit":["docs"],"paths":{"lib/f":"f.lua"},"at":"/x"},\
            "dependencies":[{"from":"a/b@^1","include":["x"],"package":"a/b/1"}]}}}""";

    private final BareLua lua;

    FileTargets(BareLua lua) {
        this.lua = lua;
    }

    List<Target> all() {
        List<Object> objects = List.of(
                "{\"a\": {\"b\": [1, \"x\\n\"], \"c\": true}, // note\r\n \"d\": {},}",
                "/* top */ {\n  \"d\": 1 /* , */ ,\n  \"a\": {\"b\": 2}\n}",
                "{\"a\": \"é\"}".getBytes(UTF_16));
        return List.of(
                new Target("json", objects, JSON, this::json),
                new Target("edit", objects, JSON, FileTargets::edit),
                new Target("manifest", List.of(MANIFEST), JSON, this::manifest),
                new Target("lock", List.of(LOCK), JSON, this::lock),
                SceneTarget.create(),
                new Target(
                        "index",
                        List.of("{\"packages\":{\"ui\":{\"description\":\"x\",\"from\":\"a/b@^1\",\"include\":[]}}}"),
                        JSON,
                        FileTargets::index),
                new Target(
                        "picl",
                        List.of("url: \"https://h.example\" # ours\r\noutput:lib\n"),
                        words(": # \" ' \n \r SPACE"),
                        input -> !StaticSource.settings(Text.decode(input)).isEmpty()));
    }

    static JsonValue parse(byte[] input) {
        return Json.parse(input, "it", Limits.DEFAULT);
    }

    private static JsonValue parse(String text) {
        return parse(text.getBytes(UTF_8));
    }

    /** The texts and truth values of a document, sorted, with the last of a repeated name. Lua keeps no null. */
    static String outline(JsonValue value) {
        StringBuilder outline = new StringBuilder();
        if (value.isObject()) {
            TreeSet<String> members = new TreeSet<>();
            for (String name : value.asObject().names()) {
                JsonValue member = value.asObject().get(name);
                if (!member.isNull()) {
                    members.add(Text.asBytes(name) + "=" + outline(member));
                }
            }
            members.forEach(outline::append);
        } else if (value.isArray()) {
            TreeSet<String> items = new TreeSet<>();
            for (int i = 0; i < value.asArray().size(); i++) {
                if (!value.asArray().get(i).isNull()) {
                    items.add((i + 1) + "=" + outline(value.asArray().get(i)));
                }
            }
            items.forEach(outline::append);
        } else {
            outline.append(value.isString() ? Text.asBytes(value.asString()) : value);
        }
        return "(" + outline + ")";
    }

    private boolean json(byte[] input) throws IOException {
        String portable = lua.run("""
                local function outline(value)
                    local parts = {}
                    for key, item in pairs(type(value) == "table" and value or {}) do
                        parts[#parts + 1] = key .. "=" .. outline(item)
                    end
                    table.sort(parts)
                    return "(" .. (type(value) == "table" and table.concat(parts) or tostring(value)) .. ")"
                end
                return outline(require("format.json").decode(input, "it", { numbersAsText = true }))
                """, input);
        if (!accepted(answer(() -> parse(input)))) {
            return false;
        }
        JsonValue value = parse(input);
        String text = Text.decode(input);
        boolean unpaired = value.toString().codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE);
        if (unpaired || text.contains("\uFFFD") || !(value.isObject() || value.isArray())) {
            return false;
        }
        same("it reads back as another", value, parse(Json.write(value)));
        // A computer keeps the bytes of a code page, which is how its screen shows them.
        return !Text.isGuessed(input) && agree(outline(value), portable);
    }

    private static boolean edit(byte[] input) throws IOException {
        String text = Text.decode(input);
        if (!accepted(answer(() -> parse(text).isObject() ? "" : BareLua.REFUSED)) || text.contains("\0")) {
            return false;
        }
        JsonObject before = parse(text).asObject();
        JsonValue value = com.eclipsesource.json.Json.value("new");
        JsonObject set = parse(JsonEdit.set(text, List.of("a", "b"), value)).asObject();
        same("set", value, set.get("a").asObject().get("b"));
        same("set changed another", String.valueOf(before.get("d")), String.valueOf(set.get("d")));
        JsonObject removed = parse(JsonEdit.remove(text, List.of("a"))).asObject();
        same("remove", "null", String.valueOf(removed.get("a")));
        same("remove changed another", String.valueOf(before.get("d")), String.valueOf(removed.get("d")));
        return true;
    }

    private boolean manifest(byte[] input) throws IOException {
        String java = answer(() -> {
            Manifest manifest = Manifest.parse(input, "it", Limits.DEFAULT);
            TreeSet<String> needs = new TreeSet<>();
            for (Requirement need : manifest.dependencies(Options.NONE)) {
                same("it reads back as another", need, Requirement.read(new Fields(need.toJson())));
                needs.add(need.toString());
            }
            return String.join(" ", needs);
        });
        String portable = lua.run("""
                local tables, manifest, needs = require("util.tables"), require("model.manifest"), {}
                local fields = require("format.json").decode(input, "it", { numbersAsText = true })
                for _, need in ipairs(manifest.needs(manifest.check(fields), {})) do
                    needs[need.from] = true
                end
                return table.concat(tables.keys(needs), " ")
                """, input);
        return isPlain(input) && isComparable(input) && agreeIfBothAnswer(java, portable);
    }

    /** Lua's tables hold neither a null nor a name twice, and a computer has no home folder or drive. */
    static boolean isComparable(byte[] input) throws IOException {
        return accepted(answer(() -> parse(input)))
                && !text(input).matches(".*(null|~|\\b\\w:[/\\\\\"]|\\\\u|%).*")
                && !repeatsNames(parse(input));
    }

    private static boolean repeatsNames(JsonValue value) {
        if (value.isObject()) {
            List<String> names = value.asObject().names();
            return new TreeSet<>(names).size() < names.size()
                    || names.stream().map(value.asObject()::get).anyMatch(FileTargets::repeatsNames);
        }
        return value.isArray() && value.asArray().values().stream().anyMatch(FileTargets::repeatsNames);
    }

    private boolean lock(byte[] input) throws IOException {
        // The engine takes any error here as a damaged lock.
        String portable = lua.run("""
                local fields, locks = require("format.json").decode(input, "it"), require("model.lock_json")
                local ok, lock = pcall(locks.read, fields, tostring, "")
                return ok and require("format.json").encode(locks.write(lock)) and "read" or nil
                """, input);
        if (!accepted(answer(() -> LockFile.read(parse(input), "it")))) {
            return false;
        }
        String written = Json.write(LockFile.toJson(LockFile.read(parse(input), "it")));
        same("it reads back as another", written, answerAgain(written));
        return accepted(portable);
    }

    private static String answerAgain(String written) {
        return Json.write(LockFile.toJson(LockFile.read(parse(written), "it")));
    }

    private static boolean index(byte[] input) {
        try (Sources sources = Sources.cachingIn(Path.of("target/fuzz/cache"))
                .offline(true)
                .disk(Lua.disk("index.json", text(input)))
                .indexes(List.of("disk:/index.json"))
                .open()) {
            return !sources.search(List.of("a/b")).isEmpty();
        }
    }
}
