package grin.peripheral;

import grin.computer.Attachment;
import grin.computer.JavaToLua;
import grin.computer.Peripheral;
import grin.vm.Args;
import grin.vm.LuaFailure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Varargs;

/** A chest, or another block with the game's {@code inventory} methods. As in the game, each call takes a tick. */
@API(status = API.Status.STABLE)
public final class Chest extends AbstractPeripheral implements Inventory.Holder {
    /** The slots of a single chest. */
    public static final int SINGLE = 27;

    private final Inventory inventory;

    /** Creates an empty block of a type such as {@code minecraft:chest}. */
    public Chest(String type, int slots) {
        super(List.of(type, "inventory"));
        inventory = new Inventory(slots);
        table.define("size", (caller, args) -> later(caller, inventory::size))
                .define("list", (caller, args) -> later(caller, this::list))
                .define("getItemDetail", (caller, args) -> {
                    int slot = slot(inventory, args, 1, "Slot");
                    return later(caller, () -> detail(inventory.get(slot)));
                })
                .define("getItemLimit", (caller, args) -> {
                    slot(inventory, args, 1, "Slot");
                    return later(caller, () -> Inventory.SLOT_LIMIT);
                })
                .define("pushItems", (caller, args) -> move(caller, args, inventory, named(caller, args, "Target")))
                .define("pullItems", (caller, args) -> move(caller, args, named(caller, args, "Source"), inventory));
    }

    @Override
    public Inventory inventory() {
        return inventory;
    }

    private Map<Integer, Object> list() {
        Map<Integer, Object> items = new LinkedHashMap<>();
        inventory.contents().forEach((slot, stack) -> items.put(slot, stack.describe(false)));
        return items;
    }

    private static @Nullable Object detail(ItemStack stack) {
        return stack.isEmpty() ? null : stack.describe(true);
    }

    private static Varargs move(Attachment caller, Args args, Inventory from, Inventory to) {
        int fromSlot = slot(from, args, 2, "From slot");
        int limit = (int) Math.max(0, Math.min(Inventory.SLOT_LIMIT, args.whole(3, Inventory.SLOT_LIMIT)));
        int toSlot = args.has(4) ? slot(to, args, 4, "To slot") : 1;
        boolean onlyThere = args.has(4);
        return later(caller, () -> from.move(fromSlot, limit, to, toSlot, onlyThere));
    }

    /** Returns the inventory that the first argument names; {@code role} is what an error calls it. */
    private static Inventory named(Attachment caller, Args args, String role) {
        Peripheral found = caller.find(args.string(1));
        if (found instanceof Inventory.Holder holder) {
            return holder.inventory();
        }
        throw new LuaFailure(
                role + " '" + args.string(1) + (found == null ? "' does not exist" : "' is not an inventory"));
    }

    private static int slot(Inventory in, Args args, int index, String role) {
        long slot = args.whole(index);
        if (slot < 1 || slot > in.size()) {
            throw new LuaFailure(role + " out of range (between 1 and " + in.size() + ")");
        }
        return (int) slot;
    }

    private static Varargs later(Attachment caller, Supplier<@Nullable Object> result) {
        return caller.onNextTick(() -> JavaToLua.of(result.get()));
    }
}
