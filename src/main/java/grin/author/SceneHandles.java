package grin.author;

import grin.computer.Computer;
import grin.computer.Frame;
import grin.computer.JavaToLua;
import grin.computer.Keys;
import grin.computer.Redstone;
import grin.computer.Row;
import grin.computer.Side;
import grin.peripheral.Inventory;
import grin.peripheral.Monitor;
import grin.peripheral.Position;
import grin.scene.PlacedComputer;
import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Makes the tables that stand for a computer or a monitor in a spec. They read its screen and its state, and queue the
 * events that a player would cause. Text is in the computer's own characters, and positions count from 1.
 */
final class SceneHandles {
    private SceneHandles() {}

    static Table of(Monitor monitor) {
        return screen(monitor::frame)
                .query("textScale", args -> monitor.textScale())
                .action("touch", args -> monitor.touch(args.integer(1), args.integer(2)))
                .action("resize", args -> monitor.resize(args.integer(1), args.integer(2)))
                .table();
    }

    static Table of(PlacedComputer placed) {
        Computer computer = placed.computer();
        return screen(computer::frame)
                .query("position", args -> coordinates(placed.position()))
                .query("facing", args -> placed.facing().toString())
                .query("fuel", args -> placed.fuel())
                .query("items", args -> items(placed.inventory()))
                .query("label", args -> computer.label())
                .query("isOn", args -> computer.isOn())
                .query("redstoneOutput", args -> computer.redstone().output(side(args)))
                .action("setRedstoneInput", args -> computer.redstone().setInput(side(args), strength(args)))
                .action("turnOn", args -> computer.turnOn())
                .action("shutdown", args -> computer.turnOff(false))
                .action("reboot", args -> computer.turnOff(true))
                .action(
                        "type",
                        args -> args.string(1).chars().forEach(typed -> Keys.type((char) typed, computer::queueInput)))
                .action("press", args -> press(computer, args))
                .action("paste", args -> computer.queueInput("paste", args.string(1)))
                .action("terminate", args -> computer.queueInput("terminate"))
                .action("click", args -> {
                    mouse(computer, "mouse_click", args.integer(3, 1), args);
                    mouse(computer, "mouse_up", args.integer(3, 1), args);
                })
                .action("drag", args -> mouse(computer, "mouse_drag", args.integer(3, 1), args))
                .action("scroll", args -> mouse(computer, "mouse_scroll", args.integer(3), args))
                .table()
                .with("id", LuaValue.valueOf(computer.id()));
    }

    /** Returns what is in each slot that is not empty, as the method {@code list} of a chest does. */
    static Map<Integer, Object> items(Inventory inventory) {
        Map<Integer, Object> items = new LinkedHashMap<>();
        inventory.contents().forEach((slot, stack) -> items.put(slot, stack.describe(false)));
        return items;
    }

    private static SpecFunctions screen(Supplier<Frame> frames) {
        return new SpecFunctions()
                .query("size", args -> size(frames.get().rows()))
                .query("text", args -> text(frames.get().rows()))
                .query("line", args -> line(frames.get().rows(), args.integer(1)))
                .query("find", args -> find(frames.get().rows(), args.string(1)));
    }

    private static Varargs size(List<Row> rows) {
        return JavaToLua.all(rows.get(0).width(), rows.size());
    }

    private static String text(List<Row> rows) {
        StringJoiner text = new StringJoiner("\n");
        rows.forEach(row -> text.add(cells(row, row::character).replaceFirst(" +$", "")));
        return text.toString().replaceFirst("\n+$", "");
    }

    private static Varargs line(List<Row> rows, int y) {
        if (y < 1 || y > rows.size()) {
            throw Args.bad(1, "a line from 1 to " + rows.size() + " expected, got " + y);
        }
        Row row = rows.get(y - 1);
        return JavaToLua.all(
                cells(row, row::character),
                cells(row, x -> Character.forDigit(row.foreground(x), 16)),
                cells(row, x -> Character.forDigit(row.background(x), 16)));
    }

    private static Varargs find(List<Row> rows, String text) {
        for (int y = 0; y < rows.size(); y++) {
            int x = cells(rows.get(y), rows.get(y)::character).indexOf(text);
            if (x >= 0) {
                return JavaToLua.all(x + 1, y + 1);
            }
        }
        return LuaValue.NIL;
    }

    private static String cells(Row row, IntUnaryOperator characterAt) {
        StringBuilder text = new StringBuilder();
        for (int x = 0; x < row.width(); x++) {
            text.append((char) characterAt.applyAsInt(x));
        }
        return text.toString();
    }

    private static Varargs coordinates(Position at) {
        return JavaToLua.all(at.x(), at.y(), at.z());
    }

    private static Side side(Args args) {
        Side side = Side.named(args.string(1));
        if (side == null) {
            throw Args.bad(1, "a side expected, got " + args.string(1));
        }
        return side;
    }

    private static int strength(Args args) {
        int strength = args.get(2).isboolean() ? args.bool(2) ? Redstone.MAX_STRENGTH : 0 : args.integer(2);
        if (strength < 0 || strength > Redstone.MAX_STRENGTH) {
            throw Args.bad(2, "a strength from 0 to 15 expected, got " + strength);
        }
        return strength;
    }

    /** Presses the keys in order, and releases them in reverse. */
    private static void press(Computer computer, Args args) {
        int[] keys = new int[Math.max(1, args.count())];
        for (int index = 0; index < keys.length; index++) {
            keys[index] = args.integer(index + 1);
        }
        for (int key : keys) {
            computer.queueInput("key", key, false);
        }
        for (int index = keys.length - 1; index >= 0; index--) {
            computer.queueInput("key_up", keys[index]);
        }
    }

    private static void mouse(Computer computer, String event, int button, Args args) {
        List<Row> rows = computer.frame().rows();
        int x = args.integer(1);
        int y = args.integer(2);
        if (x < 1 || x > rows.get(0).width() || y < 1 || y > rows.size()) {
            throw new LuaFailure(x + ", " + y + " is off the screen, which has "
                    + rows.get(0).width() + " columns and " + rows.size() + " rows");
        }
        computer.queueInput(event, button, x, y);
    }
}
