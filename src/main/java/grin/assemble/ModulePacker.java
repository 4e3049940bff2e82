package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.assemble.LuaModule.Reference;
import grin.assemble.LuaScopes.Statement;
import grin.assemble.ModuleExports.Export;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * Makes the files of {@code grin/lib} from Grin's Lua modules. {@code lua-api/lib/pack_reader.lua} reads them, and
 * describes their format.
 *
 * <p>Each module stays a chunk of its own, under its name, so that an error tells where it came from. Its exports get
 * {@linkplain ExportNames short names}, and its imports become look-ups by number in a table that loads a module
 * when it is first used.
 */
final class ModulePacker {
    /** Phrases get the bytes that Lua source does without, in the order in which the loader counts them. */
    private static final List<String> CODES = IntStream.concat(IntStream.range('~' + 1, 256), IntStream.range(1, ' '))
            .filter(c -> c != '\t' && c != '\n')
            .mapToObj(Character::toString)
            .toList();

    /** The phrases are chosen in rounds, so that later ones can be made of the codes of earlier ones. */
    private static final int CODES_PER_ROUND = 31;

    private final Map<String, List<LuaModule>> packs;
    private final ExportNames exportNames;
    private final FieldNames fieldNames;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<String, String> chunks = new LinkedHashMap<>();

    /**
     * Takes each module by the name that {@code require} knows it by.
     *
     * @param usedOutside the exports that must keep their names
     * @param privateFields the fields that need not keep theirs
     */
    ModulePacker(Map<String, LuaModule> modules, PackPlan plan, Set<Export> usedOutside, Set<String> privateFields) {
        modules.values().forEach(module -> checkRequires(module, modules));
        packs = plan.assign(modules);
        exportNames = new ExportNames(modules, usedOutside);
        fieldNames = new FieldNames(modules.values(), privateFields);
        for (List<LuaModule> pack : packs.values()) {
            // Modules of one folder have words in common, so they deflate better side by side.
            pack.sort(Comparator.comparing(module -> module.name));
            pack.forEach(module -> numbers.put(module.name, numbers.size() + 1));
        }
        packs.values().forEach(pack -> pack.forEach(module -> chunks.put(module.name, chunk(module))));
    }

    /** The text that a computer compiles for each module. */
    List<String> chunks() {
        return List.copyOf(chunks.values());
    }

    /** The contents of each file, by its name. The first starts with the code that is to read them. */
    Map<String, String> files(String reader) {
        List<String> names = List.copyOf(packs.keySet());
        List<PackText> texts = packs.values().stream().map(this::textOf).toList();
        CRC32 crc = new CRC32();
        texts.forEach(text -> crc.update(text.joined().getBytes(ISO_8859_1)));
        String stamp = "%08x".formatted(crc.getValue());

        List<String> phrases = new ArrayList<>();
        for (int end = CODES_PER_ROUND; end < CODES.size() + CODES_PER_ROUND; end += CODES_PER_ROUND) {
            PhraseBook book = new PhraseBook(
                    texts.get(0).joined(), CODES.subList(phrases.size(), Math.min(end, CODES.size())), '\t');
            phrases.addAll(book.phrases());
            texts = texts.stream().map(text -> text.map(book::shorten)).toList();
        }
        String header =
                String.join("\n", stamp, String.join(" ", names.subList(1, names.size())), String.join("\t", phrases));
        PackText before = texts.get(0);
        Map<String, String> files = new LinkedHashMap<>();
        files.put(names.get(0), String.join("\0", reader, header, before.joined()));
        for (int i = 1; i < names.size(); i++) {
            PackText text = texts.get(i);
            files.put(names.get(i), stamp + text.deflated(before).joined());
            before = before.followedBy(text);
        }
        return files;
    }

    private PackText textOf(List<LuaModule> pack) {
        Map<String, String> held = new LinkedHashMap<>();
        pack.forEach(module -> held.put(module.name, chunks.get(module.name)));
        return PackText.of(held);
    }

    private static void checkRequires(LuaModule module, Map<String, LuaModule> modules) {
        for (int i = 0; i < module.tokens.size(); i++) {
            Reference required = module.requireAt(i);
            if (required != null
                    && !required.module().equals(LuaModule.HOME)
                    && !modules.containsKey(required.module())) {
                throw module.problem(i, "the module " + required.module() + " is not in lua-api/lib");
            }
        }
    }

    private String chunk(LuaModule module) {
        TokenWriter out = new TokenWriter().code("local").ownLocal("modules").code("= ...");
        for (Statement statement : module.statements) {
            for (int i = statement.start(); i < statement.end(); i++) {
                String imported = module.importAt(i);
                if (imported != null) {
                    out.ownLocal("modules").code("[" + numbers.get(imported) + "]");
                } else if (module.tokens
                        .get(i)
                        .text()
                        .chars()
                        .anyMatch(c -> c == 0 || c == '\t' || CODES.contains(Character.toString(c)))) {
                    throw module.problem(i, "write bytes outside ASCII, and tabs, as escapes, such as \\226");
                } else {
                    out.token(shortened(module, i));
                }
            }
        }
        return out.minified(module.name);
    }

    private LuaToken shortened(LuaModule module, int position) {
        String export = exportNames.at(module, position);
        String name = export != null ? export : fieldNames.at(module, position);
        return name == null ? module.folded(position) : new LuaToken(LuaToken.Kind.NAME, name, 0);
    }
}
