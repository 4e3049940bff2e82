package grin.peripheral;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * A number of items of one kind, as they lie in one slot.
 *
 * @param name with its namespace, such as {@code minecraft:coal}
 */
@API(status = API.Status.STABLE)
public record ItemStack(String name, int count) {
    /** What an empty slot holds. */
    public static final ItemStack EMPTY = new ItemStack("minecraft:air", 0);

    public boolean isEmpty() {
        return count == 0;
    }

    /** Returns how many of this item fit in one slot. */
    public int maxCount() {
        return Items.maxCount(name);
    }

    public ItemStack withCount(int newCount) {
        return newCount == 0 ? EMPTY : new ItemStack(name, newCount);
    }

    /** Returns what {@code getItemDetail} answers: the name and the count, and more if {@code detailed}. */
    public Map<String, Object> describe(boolean detailed) {
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("name", name);
        details.put("count", count);
        if (detailed) {
            details.put("displayName", Items.displayName(name));
            details.put("maxCount", maxCount());
            details.put("tags", Items.tags(name));
        }
        return details;
    }
}
