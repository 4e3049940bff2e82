package grin.scene;

import grin.peripheral.Chest;
import grin.peripheral.Items;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * A kind of block in the world.
 *
 * @param name with its namespace, such as {@code minecraft:stone}
 * @param state what {@code turtle.inspect} shows as its state, such as the age of a crop
 */
@API(status = API.Status.INTERNAL)
public record Block(String name, Map<String, Object> state) {
    private static final Set<String> LIQUIDS = Set.of("minecraft:water", "minecraft:lava");
    private static final Set<String> UNBREAKABLE =
            Set.of("minecraft:bedrock", "minecraft:barrier", "minecraft:end_portal_frame");

    public static final Block AIR = new Block("minecraft:air");

    public Block(String name) {
        this(name, LIQUIDS.contains(name) ? Map.of("level", 0) : Map.of());
    }

    boolean isAir() {
        return name.equals(AIR.name);
    }

    boolean isLiquid() {
        return LIQUIDS.contains(name);
    }

    /** Whether it stops a turtle, as everything but air and liquids does. */
    boolean isSolid() {
        return !isAir() && !isLiquid();
    }

    boolean isUnbreakable() {
        return UNBREAKABLE.contains(name);
    }

    /** Returns how many slots it has for items, which is 0 unless it is some kind of chest. */
    int slots() {
        if (name.endsWith("chest") || name.endsWith("barrel") || name.endsWith("shulker_box")) {
            return Chest.SINGLE;
        }
        return switch (name) {
            case "minecraft:dropper", "minecraft:dispenser" -> 9;
            case "minecraft:hopper" -> 5;
            case "minecraft:furnace", "minecraft:blast_furnace", "minecraft:smoker" -> 3;
            default -> 0;
        };
    }

    /** Returns what {@code turtle.inspect} answers. */
    public Map<String, Object> describe() {
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("name", name);
        details.put("state", state);
        details.put("tags", Items.tags(name));
        return details;
    }
}
