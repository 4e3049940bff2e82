package grin.scene;

import grin.computer.JavaToLua;
import grin.computer.Peripheral;
import grin.computer.Side;
import grin.peripheral.Inventory;
import grin.peripheral.MethodTable;
import java.util.Map;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** Implements Lua's {@code pocket} API, which swaps the upgrade on the back with one in the player's inventory. */
final class PocketApi {
    private PocketApi() {}

    static Map<String, Peripheral.Method> of(PlacedComputer pocket) {
        return new MethodTable()
                .define("equipBack", (caller, args) -> caller.onNextTick(() -> equip(pocket)))
                .define("unequipBack", (caller, args) -> caller.onNextTick(() -> unequip(pocket)))
                .toMap();
    }

    private static Varargs equip(PlacedComputer pocket) {
        Inventory inventory = pocket.inventory();
        for (int slot : inventory.contents().keySet()) {
            String item = inventory.get(slot).name();
            if (pocket.canEquip(item) && !item.equals(pocket.equipped(Side.BACK))) {
                inventory.take(slot, 1);
                pocket.pickUp(pocket.equip(Side.BACK, item));
                return LuaValue.TRUE;
            }
        }
        return JavaToLua.all(false, "Cannot find a valid upgrade");
    }

    private static Varargs unequip(PlacedComputer pocket) {
        if (pocket.equipped(Side.BACK) == null) {
            return JavaToLua.all(false, "Nothing to unequip");
        }
        pocket.pickUp(pocket.equip(Side.BACK, null));
        return LuaValue.TRUE;
    }
}
