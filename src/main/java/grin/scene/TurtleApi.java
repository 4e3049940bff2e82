package grin.scene;

import grin.computer.Attachment;
import grin.computer.JavaToLua;
import grin.computer.Peripheral;
import grin.computer.Side;
import grin.peripheral.Inventory;
import grin.peripheral.ItemStack;
import grin.peripheral.MethodTable;
import grin.vm.Args;
import grin.vm.LuaFailure;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Varargs;

/**
 * Implements the native functions of Lua's {@code turtle} API. It checks their arguments, and paces the {@link
 * TurtleActions} as the game does: a command runs in the next tick and answers with {@code turtle_response}, and one
 * that can be seen keeps the next waiting for 8 ticks.
 */
final class TurtleApi {
    private static final int ANIMATION_TICKS = 8;

    private final PlacedComputer turtle;
    private final TurtleActions actions;
    private final MethodTable table = new MethodTable();

    /** The tick from which the next command may run. */
    private long freeAt;

    private TurtleApi(PlacedComputer turtle) {
        this.turtle = turtle;
        this.actions = new TurtleActions(turtle);
    }

    static Map<String, Peripheral.Method> of(PlacedComputer turtle) {
        TurtleApi api = new TurtleApi(turtle);
        api.defineMovement();
        api.defineWork("", Side.FRONT);
        api.defineWork("Up", Side.TOP);
        api.defineWork("Down", Side.BOTTOM);
        api.defineInventory();
        return api.table.toMap();
    }

    private void defineMovement() {
        animated("forward", args -> () -> actions.move(Side.FRONT));
        animated("back", args -> () -> actions.move(Side.BACK));
        animated("up", args -> () -> actions.move(Side.TOP));
        animated("down", args -> () -> actions.move(Side.BOTTOM));
        animated("turnLeft", args -> () -> actions.turn(Side.LEFT));
        animated("turnRight", args -> () -> actions.turn(Side.RIGHT));
        table.define("getFuelLevel", (caller, args) -> turtle.needsFuel ? turtle.fuel : "unlimited")
                .define("getFuelLimit", (caller, args) -> turtle.needsFuel ? PlacedComputer.FUEL_LIMIT : "unlimited");
        animated("refuel", args -> {
            long count = args.whole(1, Inventory.SLOT_LIMIT);
            if (count < 0) {
                throw new LuaFailure("Refuel count " + count + " out of range");
            }
            return () -> actions.refuel((int) Math.min(count, Inventory.SLOT_LIMIT));
        });
    }

    private void defineWork(String suffix, Side side) {
        animated("dig" + suffix, args -> {
            Side hand = hand(args);
            return () -> actions.dig(side, hand);
        });
        animated("attack" + suffix, args -> {
            Side hand = hand(args);
            return () -> actions.attack(hand);
        });
        animated("place" + suffix, args -> {
            args.string(1, "");
            return () -> actions.place(side);
        });
        animated("drop" + suffix, args -> {
            int count = count(args, 1);
            return () -> actions.drop(side, count);
        });
        animated("suck" + suffix, args -> {
            int count = count(args, 1);
            return () -> actions.suck(side, count);
        });
        quick("detect" + suffix, args -> () -> JavaToLua.of(actions.detect(side)));
        quick("compare" + suffix, args -> () -> JavaToLua.of(actions.compare(side)));
        quick("inspect" + suffix, args -> () -> actions.inspect(side));
    }

    private void defineInventory() {
        table.define("getSelectedSlot", (caller, args) -> turtle.selectedSlot)
                .define("getItemCount", (caller, args) -> stack(args).count())
                .define(
                        "getItemSpace",
                        (caller, args) -> stack(args).maxCount() - stack(args).count())
                .define("getItemDetail", this::itemDetail);
        quick("select", args -> {
            int slot = slot(args);
            return () -> actions.select(slot);
        });
        quick("compareTo", args -> {
            int slot = slot(args);
            return () -> JavaToLua.of(actions.compareTo(slot));
        });
        animated("transferTo", args -> {
            int slot = slot(args);
            int count = count(args, 2);
            return () -> actions.transferTo(slot, count);
        });
        animated("equipLeft", args -> () -> actions.equip(Side.LEFT));
        animated("equipRight", args -> () -> actions.equip(Side.RIGHT));
    }

    private Varargs itemDetail(Attachment caller, Args args) {
        ItemStack stack = stack(args);
        boolean detailed = args.bool(2, false);
        Varargs detail = JavaToLua.of(stack.isEmpty() ? null : stack.describe(detailed));
        return detailed ? caller.onNextTick(() -> detail) : detail;
    }

    /** Defines a command that takes a tick. {@code prepare} checks the arguments, and returns the work to do. */
    private void quick(String name, Function<Args, Supplier<Varargs>> prepare) {
        table.define(name, (caller, args) -> command(caller, prepare.apply(args), 1));
    }

    /** Like {@link #quick}, for a command that keeps the turtle busy for a while if it succeeds. */
    private void animated(String name, Function<Args, Supplier<Varargs>> prepare) {
        table.define(name, (caller, args) -> command(caller, prepare.apply(args), ANIMATION_TICKS));
    }

    private Varargs command(Attachment caller, Supplier<Varargs> work, int duration) {
        long now = caller.ticks();
        long start = Math.max(now + 1, freeAt);
        long end = start + duration;
        freeAt = end;
        return caller.request("turtle_response", start - now, () -> {
            Varargs result = work.get();
            if (!result.arg1().toboolean() && freeAt == end) {
                freeAt = start + 1;
            }
            return result;
        });
    }

    /** Returns what is in the slot that the first argument names, or else in the selected one. */
    private ItemStack stack(Args args) {
        return turtle.inventory().get(args.has(1) ? slot(args) : turtle.selectedSlot);
    }

    private static int slot(Args args) {
        long slot = args.whole(1);
        if (slot < 1 || slot > PlacedComputer.TURTLE_SLOTS) {
            throw new LuaFailure("Slot number " + slot + " out of range");
        }
        return (int) slot;
    }

    private static int count(Args args, int index) {
        long count = args.whole(index, Inventory.SLOT_LIMIT);
        if (count < 0 || count > Inventory.SLOT_LIMIT) {
            throw new LuaFailure("Item count " + count + " out of range");
        }
        return (int) count;
    }

    /** Returns the side whose tool the program asks for, or null if either will do. */
    private static @Nullable Side hand(Args args) {
        Side side = args.has(1) ? Side.named(args.string(1)) : null;
        if (args.has(1) && side != Side.LEFT && side != Side.RIGHT) {
            throw Args.bad(1, "unknown option " + args.string(1));
        }
        return side;
    }
}
