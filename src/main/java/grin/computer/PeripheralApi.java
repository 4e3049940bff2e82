package grin.computer;

import static org.luaj.vm2.LuaValue.NIL;

import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Varargs;

/**
 * Implements the native functions of Lua's {@code peripheral} API, which reach what is on the computer's six sides. A
 * wired modem gives the same answers about the peripherals on its network, through the public methods here.
 */
@API(status = API.Status.INTERNAL)
public final class PeripheralApi {
    private PeripheralApi() {}

    static Table table(Sides sides) {
        return new Table()
                .define("isPresent", args -> JavaToLua.of(sides.get(args.string(1)) != null))
                .define("getType", args -> types(sides.get(args.string(1))))
                .define("hasType", args -> hasType(sides.get(args.string(1)), args))
                .define("getMethods", args -> methodNames(sides.get(args.string(1))))
                .define("call", args -> {
                    Peripheral peripheral = sides.get(args.string(1));
                    Attachment attachment = sides.attachment(args.string(1));
                    args.string(2);
                    if (peripheral == null || attachment == null) {
                        throw new LuaFailure("No peripheral attached");
                    }
                    return call(peripheral, attachment, args);
                });
    }

    public static Varargs types(@Nullable Peripheral peripheral) {
        return peripheral == null ? NIL : JavaToLua.all(peripheral.types().toArray());
    }

    /** Answers whether the peripheral has the type that the second argument names. */
    public static Varargs hasType(@Nullable Peripheral peripheral, Args args) {
        return peripheral == null ? NIL : JavaToLua.of(peripheral.types().contains(args.string(2)));
    }

    public static Varargs methodNames(@Nullable Peripheral peripheral) {
        return peripheral == null
                ? NIL
                : JavaToLua.of(List.copyOf(peripheral.methods().keySet()));
    }

    /** Calls the method that the second argument names, with the arguments that follow it. */
    public static Varargs call(Peripheral peripheral, Attachment attachment, Args args) {
        Peripheral.Method method = peripheral.methods().get(args.string(2));
        if (method == null) {
            throw new LuaFailure("No such method " + args.string(2));
        }
        return method.call(attachment, args.all().subargs(3));
    }
}
