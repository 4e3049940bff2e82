package grin.computer;

import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.List;
import java.util.Locale;

/** The {@code redstone} and {@code peripheral} APIs of a computer with nothing on any side. */
final class Sides {
    private static final List<String> NAMES = List.of("bottom", "top", "back", "front", "right", "left");
    private static final int STRONGEST = 15;

    private Sides() {}

    static Table redstone() {
        int[] outputs = new int[NAMES.size()];
        int[] bundledOutputs = new int[NAMES.size()];
        int[] inputs = new int[NAMES.size()];
        Table table = new Table()
                .define("getSides", args -> Values.of(NAMES))
                .define("getInput", args -> Values.of(inputs[side(args)] > 0))
                .define("getOutput", args -> Values.of(outputs[side(args)] > 0))
                .define("setOutput", args -> {
                    outputs[side(args)] = args.bool(2) ? STRONGEST : 0;
                    return NONE;
                })
                .define("getBundledInput", args -> Values.of(inputs[side(args)]))
                .define("testBundledInput", args -> Values.of((~inputs[side(args)] & args.integer(2)) == 0))
                .define("getBundledOutput", args -> Values.of(bundledOutputs[side(args)]))
                .define("setBundledOutput", args -> {
                    bundledOutputs[side(args)] = args.integer(2);
                    return NONE;
                });
        for (String analogue : List.of("Analog", "Analogue")) {
            table.define("get" + analogue + "Input", args -> Values.of(inputs[side(args)]))
                    .define("get" + analogue + "Output", args -> Values.of(outputs[side(args)]))
                    .define("set" + analogue + "Output", args -> {
                        outputs[side(args)] = strength(args.integer(2));
                        return NONE;
                    });
        }
        return table;
    }

    static Table peripheral() {
        Table table = new Table().define("isPresent", args -> {
            args.string(1);
            return Values.of(false);
        });
        for (String name : List.of("getType", "hasType", "getMethods")) {
            table.define(name, args -> {
                args.string(1);
                return NIL;
            });
        }
        return table.define("call", args -> {
            args.string(1);
            args.string(2);
            throw new LuaFailure("No peripheral attached");
        });
    }

    private static int side(Args args) {
        int side = NAMES.indexOf(args.string(1).toLowerCase(Locale.ROOT));
        if (side < 0) {
            throw Args.bad(1, "unknown option " + args.string(1));
        }
        return side;
    }

    private static int strength(int value) {
        if (value < 0 || value > STRONGEST) {
            throw new LuaFailure("Expected number in range 0-15");
        }
        return value;
    }
}
