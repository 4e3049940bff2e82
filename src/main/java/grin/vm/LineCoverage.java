package grin.vm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.WeakHashMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.compiler.GameCompiler;

/**
 * Counts how often each line of some Lua files runs, summed over any number of VMs that run one at a time. A file is
 * recognised by its contents, so it counts wherever it is installed and however it is loaded.
 */
@API(status = API.Status.INTERNAL)
public final class LineCoverage {
    /** A file's functions in the order of their definition, and for each of them how often each instruction ran. */
    private record MeasuredFile(String path, List<Prototype> functions, List<long[]> executions) {}

    private final SortedMap<String, MeasuredFile> byPath = new TreeMap<>();
    private final Map<LuaString, List<MeasuredFile>> bySource = new HashMap<>();
    private final Map<Prototype, long[]> counters = new WeakHashMap<>();
    private @Nullable Prototype lastFunction;
    private long @Nullable [] lastCounters;

    /** Adds a file to those that are measured, unless it has a syntax error. */
    public void include(String path, byte[] contents) {
        LuaString source = LuaString.valueOf(contents);
        try {
            List<Prototype> functions = functionsOf(GameCompiler.compile(source, LuaValue.EMPTYSTRING, () -> {}));
            MeasuredFile file = new MeasuredFile(
                    path,
                    functions,
                    functions.stream().map(each -> new long[each.code.length]).toList());
            byPath.put(path, file);
            bySource.computeIfAbsent(source, unseen -> new ArrayList<>()).add(file);
        } catch (GameCompiler.SyntaxError notLua) {
            // It has no lines that could run.
        }
    }

    /** Returns, for each file in order of path, how often each of its lines that holds code has run. */
    public SortedMap<String, SortedMap<Integer, Long>> hits() {
        SortedMap<String, SortedMap<Integer, Long>> hits = new TreeMap<>();
        byPath.forEach((path, file) -> hits.put(path, linesOf(file)));
        return hits;
    }

    private static SortedMap<Integer, Long> linesOf(MeasuredFile file) {
        SortedMap<Integer, Long> lines = new TreeMap<>();
        for (int index = 0; index < file.functions.size(); index++) {
            Prototype function = file.functions.get(index);
            // The compiler puts the last return, jumps and closures on lines that hold only "end" or "else".
            for (int pc = 0; pc < function.code.length - 1; pc++) {
                int opcode = Lua.GET_OPCODE(function.code[pc]);
                if (opcode != Lua.OP_JMP && opcode != Lua.OP_CLOSURE) {
                    lines.merge(function.lineinfo[pc], file.executions.get(index)[pc], Math::max);
                }
            }
        }
        return lines;
    }

    /** Starts counting in a chunk that a program has loaded, if it is one of the files. */
    void loaded(LuaString source, Prototype main) {
        List<MeasuredFile> copies = bySource.get(source);
        if (copies == null) {
            return;
        }
        String chunkName = Latin1.java(main.source);
        MeasuredFile file = copies.stream()
                .filter(copy -> chunkName.endsWith("/" + copy.path))
                .findFirst()
                .orElse(copies.get(0));
        List<Prototype> functions = functionsOf(main);
        for (int index = 0; index < functions.size(); index++) {
            counters.put(functions.get(index), file.executions.get(index));
        }
    }

    @SuppressWarnings("ReferenceEquality")
    void countInstruction(LuaFrame frame) {
        if (frame.closure.prototype != lastFunction) {
            lastFunction = frame.closure.prototype;
            lastCounters = counters.get(lastFunction);
        }
        if (lastCounters != null) {
            lastCounters[frame.pc - 1]++;
        }
    }

    private static List<Prototype> functionsOf(Prototype outer) {
        List<Prototype> functions = new ArrayList<>(List.of(outer));
        for (Prototype nested : outer.p) {
            functions.addAll(functionsOf(nested));
        }
        return functions;
    }
}
