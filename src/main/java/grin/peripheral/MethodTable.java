package grin.peripheral;

import grin.computer.Attachment;
import grin.computer.JavaToLua;
import grin.computer.Peripheral;
import grin.vm.Args;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** Collects the methods of a peripheral. Each gets checked access to its arguments, and may return a Java value. */
@API(status = API.Status.INTERNAL)
public final class MethodTable {
    /** A method's code. It returns {@link Varargs}, or one value that {@link JavaToLua} converts. */
    @FunctionalInterface
    public interface Body {
        @Nullable
        Object call(Attachment caller, Args args);
    }

    private final Map<String, Peripheral.Method> methods = new TreeMap<>();

    public MethodTable define(String name, Body body) {
        methods.put(name, (caller, arguments) -> {
            Object result = body.call(caller, new Args(arguments));
            return result instanceof Varargs values ? values : JavaToLua.of(result);
        });
        return this;
    }

    /** Defines a method that returns nothing. */
    public MethodTable action(String name, BiConsumer<Attachment, Args> action) {
        return define(name, (caller, args) -> {
            action.accept(caller, args);
            return LuaValue.NONE;
        });
    }

    public Map<String, Peripheral.Method> toMap() {
        return methods;
    }
}
