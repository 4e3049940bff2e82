package grin.scene;

import static org.luaj.vm2.LuaValue.TRUE;

import grin.computer.JavaToLua;
import grin.computer.Side;
import grin.peripheral.Inventory;
import grin.peripheral.ItemStack;
import grin.peripheral.Items;
import grin.peripheral.Position;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Varargs;

/**
 * Does what a turtle's commands do to the world and to its inventory. Each method takes effect at once, and returns what
 * the game's command returns: true, or false and the game's reason.
 */
final class TurtleActions {
    private static final ItemStack BUCKET = new ItemStack("minecraft:bucket", 1);

    private final PlacedComputer turtle;
    private final Scene scene;
    private final Inventory inventory;

    TurtleActions(PlacedComputer turtle) {
        this.turtle = turtle;
        this.scene = turtle.scene;
        this.inventory = turtle.inventory();
    }

    Varargs move(Side side) {
        Position target = turtle.beside(side);
        if (!isInWorld(target)) {
            return failure(target.y() < 0 ? "Too low to move" : "Too high to move");
        } else if (Math.max(Math.abs(target.x()), Math.abs(target.z())) > Terrain.BORDER) {
            return failure("Cannot pass the world border");
        } else if (detect(side)) {
            return failure("Movement obstructed");
        } else if (turtle.needsFuel && turtle.fuel == 0) {
            return failure("Out of fuel");
        }
        turtle.fuel -= turtle.needsFuel ? 1 : 0;
        scene.place(turtle, target);
        return TRUE;
    }

    Varargs turn(Side side) {
        turtle.facing = turtle.facing.toward(side);
        scene.connectAround(turtle.position);
        return TRUE;
    }

    boolean detect(Side side) {
        return block(side).isSolid();
    }

    boolean compare(Side side) {
        return block(side).name().equals(selected().name());
    }

    Varargs inspect(Side side) {
        Block block = block(side);
        return block.isAir() ? failure("No block to inspect") : JavaToLua.all(true, block.describe());
    }

    Varargs dig(Side side, @Nullable Side hand) {
        List<Upgrade> tools = tools(hand);
        Position target = turtle.beside(side);
        Block block = block(side);
        if (tools.isEmpty()) {
            return failure("No tool to dig with");
        } else if (!block.isSolid()) {
            return failure("Nothing to dig here");
        } else if (block.isUnbreakable()) {
            return failure("Cannot break unbreakable block");
        } else if (scene.computerAt(target) != null) {
            return failure("Cannot break protected block");
        } else if (tools.stream().noneMatch(tool -> tool.canBreak(block.name()))) {
            return failure("Cannot break block with this tool");
        }
        Inventory contents = inventoryAt(target);
        scene.setBlock(target, Block.AIR);
        if (contents != null) {
            contents.contents().values().forEach(turtle::pickUp);
        }
        turtle.pickUp(Items.drop(block.name()));
        return TRUE;
    }

    /** Always fails, since the world has no creatures. */
    Varargs attack(@Nullable Side hand) {
        return failure(tools(hand).isEmpty() ? "No tool to attack with" : "Nothing to attack here");
    }

    Varargs place(Side side) {
        String item = selected().name();
        Position target = turtle.beside(side);
        Block present = block(side);
        Block poured = new Block(item.replace("_bucket", ""));
        boolean isFree = !present.isSolid() && isInWorld(target);
        if (selected().isEmpty()) {
            return failure("No items to place");
        } else if (item.equals(BUCKET.name()) && present.isLiquid()) {
            return exchange(target, Block.AIR, new ItemStack(present.name() + "_bucket", 1));
        } else if (poured.isLiquid() && isFree) {
            return exchange(target, poured, item.endsWith("_bucket") ? BUCKET : ItemStack.EMPTY);
        } else if (!Items.isBlock(item)) {
            return failure("Cannot place item here");
        }
        return isFree ? exchange(target, new Block(item), ItemStack.EMPTY) : failure("Cannot place block here");
    }

    Varargs drop(Side side, int count) {
        Position target = turtle.beside(side);
        Inventory container = inventoryAt(target);
        if (count == 0) {
            return TRUE;
        } else if (selected().isEmpty()) {
            return failure("No items to drop");
        } else if (container == null) {
            scene.terrain().drop(target, inventory.take(turtle.selectedSlot, count));
            return TRUE;
        }
        return moved(inventory.move(turtle.selectedSlot, count, container, 1, false));
    }

    /** Takes up to {@code count} items of the first kind that fits, from a container or else from the ground. */
    Varargs suck(Side side, int count) {
        Position target = turtle.beside(side);
        Inventory container = inventoryAt(target);
        Inventory source = container != null ? container : scene.terrain().looseItems(target);
        if (count == 0) {
            return TRUE;
        } else if (source == null || source.contents().isEmpty()) {
            return failure("No items to take");
        }
        String kind = null;
        int taken = 0;
        for (int slot : source.contents().keySet()) {
            ItemStack stack = source.get(slot);
            if (kind == null || kind.equals(stack.name())) {
                int wanted = Math.min(count, stack.maxCount()) - taken;
                taken += source.move(slot, wanted, inventory, turtle.selectedSlot, false);
                kind = taken > 0 ? stack.name() : null;
            }
        }
        return moved(taken);
    }

    Varargs select(int slot) {
        turtle.selectedSlot = slot;
        return TRUE;
    }

    boolean compareTo(int slot) {
        return inventory.get(slot).name().equals(selected().name());
    }

    Varargs transferTo(int slot, int count) {
        return count == 0 || selected().isEmpty()
                ? TRUE
                : moved(inventory.move(turtle.selectedSlot, count, inventory, slot, true));
    }

    /** Burns up to {@code count} items, and no more than it takes to fill the tank. */
    Varargs refuel(int count) {
        int worth = Items.fuel(selected().name());
        if (selected().isEmpty()) {
            return failure("No items to combust");
        } else if (worth == 0) {
            return failure("Items not combustible");
        }
        int room = turtle.needsFuel ? PlacedComputer.FUEL_LIMIT - turtle.fuel : 0;
        ItemStack burnt = inventory.take(turtle.selectedSlot, Math.min(count, (room + worth - 1) / worth));
        turtle.fuel += Math.min(room, burnt.count() * worth);
        if (burnt.name().endsWith("_bucket")) {
            turtle.pickUp(BUCKET);
        }
        return TRUE;
    }

    Varargs equip(Side side) {
        String item = selected().isEmpty() ? null : selected().name();
        if (item != null && !turtle.canEquip(item)) {
            return failure("Not a valid upgrade");
        }
        inventory.take(turtle.selectedSlot, 1);
        turtle.pickUp(turtle.equip(side, item));
        return TRUE;
    }

    /** Uses up one of the selected item to set a block, and gives the turtle what is left of the item. */
    private Varargs exchange(Position target, Block block, ItemStack left) {
        inventory.take(turtle.selectedSlot, 1);
        scene.setBlock(target, block);
        turtle.pickUp(left);
        return TRUE;
    }

    private List<Upgrade> tools(@Nullable Side hand) {
        List<Upgrade> tools = new ArrayList<>();
        for (Side side : hand == null ? List.of(Side.LEFT, Side.RIGHT) : List.of(hand)) {
            Upgrade upgrade = Upgrade.ofItem(turtle.equipped(side));
            if (upgrade != null && upgrade.isTool()) {
                tools.add(upgrade);
            }
        }
        return tools;
    }

    private @Nullable Inventory inventoryAt(Position at) {
        return scene.peripheralAt(at) instanceof Inventory.Holder holder ? holder.inventory() : null;
    }

    private Block block(Side side) {
        return scene.block(turtle.beside(side));
    }

    private ItemStack selected() {
        return inventory.get(turtle.selectedSlot);
    }

    private static boolean isInWorld(Position at) {
        return at.y() >= Position.LOWEST && at.y() <= Position.HIGHEST;
    }

    private static Varargs moved(int count) {
        return count > 0 ? TRUE : failure("No space for items");
    }

    private static Varargs failure(String reason) {
        return JavaToLua.all(false, reason);
    }
}
