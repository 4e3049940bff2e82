package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.ArrayList;
import java.util.List;

/** Implements Lua's {@code redstone} API over a computer's {@link Redstone} signals. */
final class RedstoneApi {
    private RedstoneApi() {}

    static Table table(Redstone signals) {
        List<String> sides = new ArrayList<>();
        for (Side side : Side.values()) {
            sides.add(side.toString());
        }
        Table table = new Table()
                .define("getSides", args -> JavaToLua.of(sides))
                .define("getInput", args -> JavaToLua.of(signals.input(side(args)) > 0))
                .define("getOutput", args -> JavaToLua.of(signals.output(side(args)) > 0))
                .define("setOutput", args -> {
                    signals.setOutput(side(args), args.bool(2) ? Redstone.MAX_STRENGTH : 0);
                    return NONE;
                })
                .define("getBundledInput", args -> JavaToLua.of(signals.bundledInput(side(args))))
                .define(
                        "testBundledInput",
                        args -> JavaToLua.of((~signals.bundledInput(side(args)) & args.integer(2)) == 0))
                .define("getBundledOutput", args -> JavaToLua.of(signals.bundledOutput(side(args))))
                .define("setBundledOutput", args -> {
                    signals.setBundledOutput(side(args), args.integer(2));
                    return NONE;
                });
        for (String analogue : List.of("Analog", "Analogue")) {
            table.define("get" + analogue + "Input", args -> JavaToLua.of(signals.input(side(args))))
                    .define("get" + analogue + "Output", args -> JavaToLua.of(signals.output(side(args))))
                    .define("set" + analogue + "Output", args -> {
                        signals.setOutput(side(args), strength(args.integer(2)));
                        return NONE;
                    });
        }
        return table;
    }

    private static Side side(Args args) {
        Side side = Side.named(args.string(1));
        if (side == null) {
            throw Args.bad(1, "unknown option " + args.string(1));
        }
        return side;
    }

    private static int strength(int value) {
        if (value < 0 || value > Redstone.MAX_STRENGTH) {
            throw new LuaFailure("Expected number in range 0-15");
        }
        return value;
    }
}
