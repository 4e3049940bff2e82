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
            Upgrade upgrade = Upgrade.ofItem(inventory.get(slot).name());
            if (upgrade != null && upgrade.fitsPocket() && upgrade != pocket.upgrade(Side.BACK)) {
                inventory.take(slot, 1);
                pocket.pickUp(pocket.equip(Side.BACK, upgrade));
                return LuaValue.TRUE;
            }
        }
        return JavaToLua.all(false, "Cannot find a valid upgrade");
    }

    private static Varargs unequip(PlacedComputer pocket) {
        if (pocket.upgrade(Side.BACK) == null) {
            return JavaToLua.all(false, "Nothing to unequip");
        }
        pocket.pickUp(pocket.equip(Side.BACK, null));
        return LuaValue.TRUE;
    }
}
