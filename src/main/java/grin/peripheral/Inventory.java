package grin.peripheral;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apiguardian.api.API;

/** The slots of a chest or a turtle. They count from 1, as programs count them. Moving items never loses any. */
@API(status = API.Status.STABLE)
public final class Inventory {
    /** The most items that one slot can hold. */
    public static final int SLOT_LIMIT = 64;

    /** A peripheral that {@code pushItems} and {@code pullItems} can name. */
    public interface Holder {
        Inventory inventory();
    }

    private final ItemStack[] slots;
    private final Runnable onChange;

    public Inventory(int size) {
        this(size, () -> {});
    }

    /** Creates empty slots that call {@code onChange} after each change. */
    public Inventory(int size, Runnable onChange) {
        this.slots = new ItemStack[size];
        this.onChange = onChange;
        Arrays.fill(slots, ItemStack.EMPTY);
    }

    public int size() {
        return slots.length;
    }

    public ItemStack get(int slot) {
        return slots[slot - 1];
    }

    public void set(int slot, ItemStack stack) {
        slots[slot - 1] = stack;
        onChange.run();
    }

    /** Returns the slots that are not empty, in order. */
    public Map<Integer, ItemStack> contents() {
        Map<Integer, ItemStack> contents = new LinkedHashMap<>();
        for (int slot = 1; slot <= size(); slot++) {
            if (!get(slot).isEmpty()) {
                contents.put(slot, get(slot));
            }
        }
        return contents;
    }

    /** Takes up to {@code limit} items out of a slot. */
    public ItemStack take(int slot, int limit) {
        ItemStack stack = get(slot);
        int taken = Math.min(limit, stack.count());
        if (taken > 0) {
            set(slot, stack.withCount(stack.count() - taken));
        }
        return stack.withCount(taken);
    }

    /** Fills one slot from a stack, and returns what did not fit. */
    public ItemStack storeIn(int slot, ItemStack stack) {
        ItemStack present = get(slot);
        boolean fits = present.isEmpty() || present.name().equals(stack.name());
        int moved = fits ? Math.min(stack.count(), stack.maxCount() - present.count()) : 0;
        if (moved <= 0) {
            return stack;
        }
        set(slot, stack.withCount(present.count() + moved));
        return stack.withCount(stack.count() - moved);
    }

    /** Fills the slots from a stack, starting at one and going round, and returns what did not fit. */
    public ItemStack storeFrom(int firstSlot, ItemStack stack) {
        ItemStack left = stack;
        for (int offset = 0; offset < size() && !left.isEmpty(); offset++) {
            left = storeIn((firstSlot - 1 + offset) % size() + 1, left);
        }
        return left;
    }

    /**
     * Moves up to {@code limit} items from a slot to another inventory, and returns how many it moved.
     *
     * @param onlyThere whether they may go to {@code toSlot} alone, and not also to the slots after it
     */
    public int move(int slot, int limit, Inventory target, int toSlot, boolean onlyThere) {
        ItemStack taken = take(slot, limit);
        ItemStack left = onlyThere ? target.storeIn(toSlot, taken) : target.storeFrom(toSlot, taken);
        storeIn(slot, left);
        return taken.count() - left.count();
    }
}
