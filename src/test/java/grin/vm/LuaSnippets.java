package grin.vm;

import java.util.StringJoiner;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** Runs a line or two of Lua, as chunk {@code t}, and tells how it went. */
final class LuaSnippets {
    private LuaSnippets() {}

    static String run(String code) {
        try (Vm vm = new Vm()) {
            vm.globals().set("print", new Native("print", args -> LuaValue.NONE));
            return run(vm, code);
        }
    }

    /** The results joined by bars, or {@code error: }, {@code yield: } or {@code halt: } and what came with it. */
    static String run(Vm vm, String code) {
        try {
            return show(vm.resume(start(vm, code), LuaValue.NONE));
        } catch (LuaFailure syntax) {
            return "error: " + syntax.getMessage();
        }
    }

    static Coroutine start(Vm vm, String code) {
        return vm.coroutine(vm.load(Latin1.lua(code), "=t"));
    }

    static String show(Step step) {
        if (step instanceof Step.Returned returned) {
            return join(returned.values());
        } else if (step instanceof Step.Yielded yielded) {
            return "yield: " + join(yielded.values());
        } else if (step instanceof Step.Failed failed) {
            return "error: " + join(failed.error());
        }
        return "halt: " + ((Step.Halted) step).reason();
    }

    private static String join(Varargs values) {
        StringJoiner text = new StringJoiner("|");
        for (int i = 1; i <= values.narg(); i++) {
            text.add(new Args(values).text(i));
        }
        return text.toString();
    }
}
