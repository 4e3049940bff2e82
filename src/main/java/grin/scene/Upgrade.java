package grin.scene;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a turtle can carry on its left and right, each with the item that equips it. */
enum Upgrade {
    PICKAXE("minecraft:diamond_pickaxe"),
    AXE("minecraft:diamond_axe"),
    SHOVEL("minecraft:diamond_shovel"),
    HOE("minecraft:diamond_hoe"),
    SWORD("minecraft:diamond_sword"),
    WORKBENCH("minecraft:crafting_table"),
    MODEM("computercraft:wireless_modem_normal"),
    ENDER_MODEM("computercraft:wireless_modem_advanced"),
    SPEAKER("computercraft:speaker");

    final String item;

    Upgrade(String item) {
        this.item = item;
    }

    static @Nullable Upgrade ofItem(@Nullable String item) {
        for (Upgrade upgrade : values()) {
            if (upgrade.item.equals(item)) {
                return upgrade;
            }
        }
        return null;
    }

    /** Returns the upgrade that a scene calls by this name, or null. */
    static @Nullable Upgrade named(String name) {
        for (Upgrade upgrade : values()) {
            if (upgrade.toString().equals(name)) {
                return upgrade;
            }
        }
        return name.equals("modem:wireless") ? MODEM : ofItem(name);
    }

    boolean isTool() {
        return compareTo(SWORD) <= 0;
    }

    boolean fitsPocket() {
        return compareTo(MODEM) >= 0;
    }

    /** Whether this tool can break a block. As in the game, a pickaxe and an axe break anything. */
    boolean canBreak(String block) {
        return switch (this) {
            case SHOVEL -> block.matches(".*(dirt|grass_block|sand|gravel|clay|snow|farmland|podzol|mycelium|mud).*");
            case HOE -> block.matches(".*(_leaves|wheat|carrots|potatoes|beetroots|melon|pumpkin|cactus|sugar_cane)");
            case SWORD -> block.matches(".*(_leaves|_wool|cobweb)");
            default -> true;
        };
    }

    @Override
    public String toString() {
        return this == ENDER_MODEM ? "modem:ender" : name().toLowerCase(Locale.ROOT);
    }
}
