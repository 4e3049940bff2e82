package grin.peripheral;

import grin.computer.Computer;
import java.util.List;
import org.apiguardian.api.API;

/** A computer as its neighbours see it, and the computers on its wired network: they can switch it on and off. */
@API(status = API.Status.INTERNAL)
public class ComputerPeripheral extends AbstractPeripheral {
    /** A turtle's peripheral, to and from which chests can also move items. */
    public static final class OfTurtle extends ComputerPeripheral implements Inventory.Holder {
        private final Inventory inventory;

        public OfTurtle(Computer computer, Inventory inventory) {
            super("turtle", computer);
            this.inventory = inventory;
        }

        @Override
        public Inventory inventory() {
            return inventory;
        }
    }

    public ComputerPeripheral(Computer computer) {
        this("computer", computer);
    }

    private ComputerPeripheral(String type, Computer computer) {
        super(List.of(type));
        table.define("getID", (caller, args) -> computer.id())
                .define("getLabel", (caller, args) -> computer.label())
                .define("isOn", (caller, args) -> computer.isOn())
                .action("turnOn", (caller, args) -> computer.turnOn())
                .action("shutdown", (caller, args) -> computer.turnOff(false))
                .action("reboot", (caller, args) -> computer.turnOff(true));
    }
}
