package grin.scene;

import grin.computer.Peripheral;
import grin.peripheral.Chest;
import grin.peripheral.Inventory;
import grin.peripheral.ItemStack;
import grin.peripheral.ModemNetwork;
import grin.peripheral.Position;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of a scene, and the items that lie among them. Everything is air until it is set. A filled box is kept as
 * its two corners, so only the blocks that were set one by one take memory. Nothing falls, flows or grows.
 */
@API(status = API.Status.INTERNAL)
public final class Terrain {
    /** How far the world reaches from its centre in each level direction. */
    static final int BORDER = 29_999_983;

    /** Items beyond this many stacks on one spot vanish, as old ones do in the game. */
    private static final int MAX_LOOSE_STACKS = 256;

    private record Box(Position from, Position to, Block block) {
        boolean contains(Position at) {
            return isBetween(at.x(), from.x(), to.x())
                    && isBetween(at.y(), from.y(), to.y())
                    && isBetween(at.z(), from.z(), to.z());
        }

        private static boolean isBetween(int value, int oneEnd, int otherEnd) {
            return value >= Math.min(oneEnd, otherEnd) && value <= Math.max(oneEnd, otherEnd);
        }
    }

    private final ModemNetwork network;
    private final List<Box> boxes = new ArrayList<>();
    private final Map<Position, Block> singleBlocks = new HashMap<>();
    private final Map<Position, Peripheral> peripherals = new HashMap<>();
    private final Map<Position, Inventory> looseItems = new HashMap<>();

    Terrain(ModemNetwork network) {
        this.network = network;
    }

    public Block block(Position at) {
        Block block = singleBlocks.get(at);
        for (int i = boxes.size() - 1; block == null && i >= 0; i--) {
            block = boxes.get(i).contains(at) ? boxes.get(i).block : null;
        }
        return block == null ? Block.AIR : block;
    }

    /** Returns the peripheral that a block is, or null. The chests of a box come to life when they are first used. */
    public @Nullable Peripheral peripheral(Position at) {
        return peripherals.computeIfAbsent(at, unused -> {
            Block block = block(at);
            return block.slots() == 0 ? null : new Chest(block.name(), block.slots());
        });
    }

    /** Returns the items that were dropped on a spot, or null if none ever were. */
    public @Nullable Inventory looseItems(Position at) {
        return looseItems.get(at);
    }

    void set(Position at, Block block, @Nullable Peripheral peripheral) {
        singleBlocks.put(at, block);
        Peripheral previous = peripheral == null ? peripherals.remove(at) : peripherals.put(at, peripheral);
        if (previous != null) {
            network.disconnect(previous);
        }
    }

    void fill(Position from, Position to, Block block) {
        Box box = new Box(from, to, block);
        for (Position at : List.copyOf(peripherals.keySet())) {
            if (box.contains(at)) {
                set(at, block, null);
            }
        }
        singleBlocks.keySet().removeIf(box::contains);
        boxes.add(box);
    }

    void drop(Position at, ItemStack stack) {
        if (!stack.isEmpty()) {
            looseItems
                    .computeIfAbsent(at, unused -> new Inventory(MAX_LOOSE_STACKS))
                    .storeFrom(1, stack);
        }
    }
}
