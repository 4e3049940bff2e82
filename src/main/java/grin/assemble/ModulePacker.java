package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;

/**
 * Puts Grin's Lua modules into the two forms that they ship in: the files of {@code grin/lib}, and one-file programs. A
 * module gets a file of its own if a boot loads it, and otherwise goes into the deflated pack of its folder.
 */
final class ModulePacker {
    /** What a boot may load, and what it takes to open a pack. */
    private static final List<String> BOOT = List.of(
            "engine.api", "engine.release_info", "layer.session", "layer.startups", "store.adoption", "format.inflate");

    private static final Pattern REQUIRE = Pattern.compile("require\\(\"([\\w.]+)\"\\)");
    private static final Pattern AT_THE_TOP = Pattern.compile("(?m)^local (\\w+) = require\\(\"[\\w.]+\"\\)$");
    private static final Pattern EXPORT =
            Pattern.compile("(?m)^(?:function )?(\\w+)\\.(\\w+)(?:\\(.*\\)$(?<=^function .{1,200})| = )");
    private static final Pattern MEMBER = Pattern.compile("(?<![\\w.])\\w+\\.\\w+");
    private static final Pattern EXPORTED_CONSTANT = Pattern.compile("(?m)^(\\w+\\.[A-Z_]+) = [\\w\"]+$");
    private static final Pattern LOCAL_NUMBER = Pattern.compile("(?m)^local ([A-Z][A-Z0-9_]+) = (\\d[\\w.]*)\n");
    private static final Pattern TOP_LEVEL_FUNCTION =
            Pattern.compile("(?ms)^(?:local )?function ([\\w.]+)\\([^\n]*\\)\n.*?^end\n");

    private final Map<String, String> sources;

    /** Takes each module's source, by the name that {@code require} knows it by. */
    ModulePacker(Map<String, String> sources) {
        this.sources = new TreeMap<>(sources);
        this.sources.replaceAll((name, text) -> foldConstants(text));
    }

    /**
     * The files of {@code grin/lib}. What a boot needs is minified. The rest would not fit the disk budget that way, so
     * the modules of each folder become one pack: name, NUL, source and NUL for each, deflated.
     */
    Map<String, String> library() {
        Map<String, String> plain = new TreeMap<>();
        collect(BOOT, (name, text) -> LuaRequires.in(name, requiresAtTheTop(text)), plain);
        Map<String, String> files = new TreeMap<>();
        Map<String, String> packs = new TreeMap<>();
        sources.forEach((name, text) -> {
            String minified = LuaMinifier.minify(name, text);
            if (plain.containsKey(name) || !name.contains(".")) {
                files.put(name + ".lua", minified);
            } else {
                packs.merge(name.substring(0, name.indexOf('.')), name + "\0" + minified + "\0", String::concat);
            }
        });
        packs.forEach((folder, text) -> files.put(folder + ".pack", deflate(text)));
        return files;
    }

    /**
     * Lua that defines what a program uses of the modules, followed by the program.
     *
     * @param head defines the table {@code modules} and the function {@code require}
     */
    String bundle(String file, String head, String program) {
        Map<String, String> needed = new TreeMap<>();
        collect(LuaRequires.in(file, program), LuaRequires::in, needed);
        boolean shrunk;
        do {
            shrunk = dropUnusedFunctions(needed, program) || dropUnusedLines(needed, program);
        } while (shrunk);
        // Numbers stand for the modules' names, which are a good part of a small program.
        List<String> names = List.copyOf(needed.keySet());
        StringBuilder out = new StringBuilder(head);
        needed.forEach(
                (name, text) -> out.append("modules[" + names.indexOf(name) + "] = function()\n" + text + "end\n"));
        String joined =
                REQUIRE.matcher(out + program).replaceAll(call -> "require(" + names.indexOf(call.group(1)) + ")");
        return shortenExports(joined);
    }

    /** Nothing outside a one-file program sees its modules, so what they export can have the shortest names. */
    private static String shortenExports(String program) {
        Map<String, String> shortNames = new HashMap<>();
        Map<String, Integer> exportCounts = new HashMap<>();
        Matcher export = EXPORT.matcher(program);
        while (export.find()) {
            String module = export.group(1);
            shortNames.computeIfAbsent(
                    module + "." + export.group(2),
                    unused -> module + "." + LuaMinifier.nthName(exportCounts.merge(module, 1, Integer::sum) - 1));
        }
        return MEMBER.matcher(program).replaceAll(member -> shortNames.getOrDefault(member.group(), member.group()));
    }

    /** Drops the requires and the exported constants that nothing uses. */
    private static boolean dropUnusedLines(Map<String, String> modules, String program) {
        String everything = program + String.join("", modules.values());
        modules.replaceAll((name, text) -> {
            String withoutConstants = EXPORTED_CONSTANT
                    .matcher(text)
                    .replaceAll(line -> count(line.group(1), everything) == 1 ? "" : "$0");
            return AT_THE_TOP.matcher(withoutConstants).replaceAll(line -> {
                boolean used = count(line.group(1), text) > count(line.group(1), line.group() + "\n");
                return used ? "$0" : "";
            });
        });
        return program.length() + String.join("", modules.values()).length() < everything.length();
    }

    /** Writes a module's private numbers where they are used, which also spares the computer an upvalue for each. */
    private static String foldConstants(String text) {
        String folded = text;
        for (MatchResult constant : LOCAL_NUMBER.matcher(text).results().toList()) {
            folded = folded.replace(constant.group(), "")
                    .replaceAll("(?<![\\w.\"])" + constant.group(1) + "\\b", constant.group(2));
        }
        return folded;
    }

    /** This relies on the project's style: a module is called the same everywhere, and nothing indexes it by a value. */
    private static boolean dropUnusedFunctions(Map<String, String> modules, String program) {
        boolean dropped = false;
        for (Map.Entry<String, String> module : modules.entrySet()) {
            String text = module.getValue();
            String everything = program + String.join("", modules.values());
            module.setValue(TOP_LEVEL_FUNCTION.matcher(text).replaceAll(function -> {
                String name = function.group(1);
                int dot = name.indexOf('.');
                boolean unused = count(name, dot < 0 ? text : everything) == count(name, function.group())
                        && (dot < 0 || !everything.contains("\")" + name.substring(dot)));
                return unused ? "" : Matcher.quoteReplacement(function.group());
            }));
            dropped |= module.getValue().length() < text.length();
        }
        return dropped;
    }

    private static int count(String name, String text) {
        int count = 0;
        for (int at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
            char before = at == 0 ? ' ' : text.charAt(at - 1);
            boolean isField = before == '.' && !text.startsWith("..", at - 2);
            count += isField || LuaLexer.isWordPart(before) || LuaLexer.isWordPart(text.charAt(at + name.length()))
                    ? 0
                    : 1;
        }
        return count;
    }

    private static String requiresAtTheTop(String text) {
        StringBuilder lines = new StringBuilder();
        AT_THE_TOP.matcher(text).results().forEach(line -> lines.append(line.group())
                .append('\n'));
        return lines.toString();
    }

    private void collect(
            Iterable<String> names, BiFunction<String, String, Iterable<String>> requires, Map<String, String> found) {
        for (String name : names) {
            String text = sources.get(name);
            if (text == null) {
                throw new IllegalStateException("The module " + name + " is required, but is not in lua-api/lib");
            }
            if (found.put(name, text) == null) {
                collect(requires.apply(name, text), requires, found);
            }
        }
    }

    private static String deflate(String text) {
        Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
        deflater.setInput(text.getBytes(ISO_8859_1));
        deflater.finish();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        byte[] buffer = new byte[8192];
        while (!deflater.finished()) {
            packed.write(buffer, 0, deflater.deflate(buffer));
        }
        deflater.end();
        return packed.toString(ISO_8859_1);
    }
}
