package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.List;
import java.util.Locale;

/**
 * Implements Lua's {@code redstone} API for a computer with nothing connected. Every input reads as off, and outputs
 * are only remembered so that a program can read them back.
 */
final class RedstoneApi {
    private static final List<String> SIDES = List.of("bottom", "top", "back", "front", "right", "left");
    private static final int MAX_STRENGTH = 15;

    private RedstoneApi() {}

    static Table table() {
        int[] outputs = new int[SIDES.size()];
        int[] bundledOutputs = new int[SIDES.size()];
        int[] inputs = new int[SIDES.size()];
        Table table = new Table()
                .define("getSides", args -> JavaToLua.of(SIDES))
                .define("getInput", args -> JavaToLua.of(inputs[side(args)] > 0))
                .define("getOutput", args -> JavaToLua.of(outputs[side(args)] > 0))
                .define("setOutput", args -> {
                    outputs[side(args)] = args.bool(2) ? MAX_STRENGTH : 0;
                    return NONE;
                })
                .define("getBundledInput", args -> JavaToLua.of(inputs[side(args)]))
                .define("testBundledInput", args -> JavaToLua.of((~inputs[side(args)] & args.integer(2)) == 0))
                .define("getBundledOutput", args -> JavaToLua.of(bundledOutputs[side(args)]))
                .define("setBundledOutput", args -> {
                    bundledOutputs[side(args)] = args.integer(2);
                    return NONE;
                });
        for (String analogue : List.of("Analog", "Analogue")) {
            table.define("get" + analogue + "Input", args -> JavaToLua.of(inputs[side(args)]))
                    .define("get" + analogue + "Output", args -> JavaToLua.of(outputs[side(args)]))
                    .define("set" + analogue + "Output", args -> {
                        outputs[side(args)] = strength(args.integer(2));
                        return NONE;
                    });
        }
        return table;
    }

    private static int side(Args args) {
        int side = SIDES.indexOf(args.string(1).toLowerCase(Locale.ROOT));
        if (side < 0) {
            throw Args.bad(1, "unknown option " + args.string(1));
        }
        return side;
    }

    private static int strength(int value) {
        if (value < 0 || value > MAX_STRENGTH) {
            throw new LuaFailure("Expected number in range 0-15");
        }
        return value;
    }
}
