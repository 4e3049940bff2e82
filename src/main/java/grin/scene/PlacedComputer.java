package grin.scene;

import grin.computer.Computer;
import grin.computer.ComputerKind;
import grin.computer.Peripheral;
import grin.computer.Redstone;
import grin.computer.Side;
import grin.peripheral.ComputerPeripheral;
import grin.peripheral.Inventory;
import grin.peripheral.ItemStack;
import grin.peripheral.Position;
import grin.peripheral.Speaker;
import grin.peripheral.WirelessModem;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A computer in a scene: where it is, and what it carries. Each side has the peripheral that was attached to it, or
 * else the block or computer that is next to it. Only turtles and pocket computers have an inventory, which for a
 * pocket computer is that of the player who holds it.
 */
@API(status = API.Status.INTERNAL)
public final class PlacedComputer {
    static final int TURTLE_SLOTS = 16;
    static final int FUEL_LIMIT = 100_000;

    private static final int PLAYER_SLOTS = 36;

    final Scene scene;

    /** This computer as others see it. */
    final ComputerPeripheral asPeripheral;

    /** The redstone inputs that were set, whatever the neighbours give. */
    final Map<Side, Integer> levers = new EnumMap<>(Side.class);

    Position position = Scene.ORIGIN;
    Direction facing = Direction.NORTH;

    /** Whether it fills the block at its position. A pocket computer does not, nor does one that was given no place. */
    boolean isBlock;

    int fuel;
    boolean needsFuel = true;
    int selectedSlot = 1;

    private final Computer computer;
    private final Inventory inventory;
    private final Map<Side, Peripheral> attached = new EnumMap<>(Side.class);

    /** The items that are equipped, by name. */
    private final Map<Side, String> equipped = new EnumMap<>(Side.class);

    /** The upgrades that the game does not have, by the name of their item. They keep their state when taken off. */
    private final Map<String, Peripheral> ownUpgrades = new HashMap<>();

    /** What each side got at the last {@link #connect}, so that what the host attached by itself is left alone. */
    private final Map<Side, Peripheral> connected = new EnumMap<>(Side.class);

    private final Map<Side, Integer> signals = new EnumMap<>(Side.class);
    private boolean inventoryChanged;

    PlacedComputer(Scene scene, Computer computer) {
        this.scene = scene;
        this.computer = computer;
        if (computer.kind() == ComputerKind.TURTLE) {
            inventory = new Inventory(TURTLE_SLOTS, this::announceInventory);
            asPeripheral = new ComputerPeripheral.OfTurtle(computer, inventory);
        } else {
            inventory = new Inventory(computer.kind() == ComputerKind.POCKET ? PLAYER_SLOTS : 0);
            asPeripheral = new ComputerPeripheral(computer);
        }
    }

    public Computer computer() {
        return computer;
    }

    public Position position() {
        return position;
    }

    public Direction facing() {
        return facing;
    }

    public int fuel() {
        return fuel;
    }

    public Inventory inventory() {
        return inventory;
    }

    boolean isTurtle() {
        return computer.kind() == ComputerKind.TURTLE;
    }

    /** Returns what a turtle sees when it inspects this computer. */
    Block block() {
        String name = isTurtle() ? "turtle_advanced" : "computer_" + computer.kind();
        return new Block("computercraft:" + name, Map.of("facing", facing.toString()));
    }

    /** Returns the block beside a side. A computer's left and right are those of the player who faces its screen. */
    Position beside(Side side) {
        boolean mirrored = !isTurtle() && (side == Side.LEFT || side == Side.RIGHT);
        return facing.toward(!mirrored ? side : side == Side.LEFT ? Side.RIGHT : Side.LEFT)
                .from(position);
    }

    @Nullable
    String equipped(Side side) {
        return equipped.get(side);
    }

    boolean isTaken(Side side) {
        return equipped.containsKey(side) || attached.containsKey(side);
    }

    void attach(Side side, @Nullable Peripheral peripheral) {
        equipped.remove(side);
        attached.compute(side, (unused, previous) -> peripheral);
        connect();
    }

    /** Makes an item stand for a peripheral, so that this computer can equip it and take it off. */
    void addUpgrade(String item, Peripheral peripheral) {
        ownUpgrades.put(item, peripheral);
    }

    boolean canEquip(String item) {
        Upgrade upgrade = Upgrade.ofItem(item);
        return upgrade == null ? ownUpgrades.containsKey(item) : isTurtle() || upgrade.fitsPocket();
    }

    /** Puts an item on a side, or with null takes off what is there. Returns the item that was there. */
    ItemStack equip(Side side, @Nullable String item) {
        String previous = equipped.get(side);
        attach(side, item == null ? null : peripheralOf(item));
        equipped.compute(side, (unused, none) -> item);
        return previous == null ? ItemStack.EMPTY : new ItemStack(previous, 1);
    }

    /** Puts items in the inventory, from the selected slot on. What does not fit falls to the ground. */
    void pickUp(ItemStack stack) {
        scene.terrain().drop(position, inventory.storeFrom(selectedSlot, stack));
    }

    /** Gives each side the peripheral and the redstone signal that are now there. */
    void connect() {
        for (Side side : Side.values()) {
            Peripheral peripheral = attached.get(side);
            int signal = levers.getOrDefault(side, 0);
            if (isBlock) {
                Position at = beside(side);
                peripheral = peripheral != null ? peripheral : scene.peripheralAt(at);
                signal = Math.max(signal, signalFrom(at));
            }
            Peripheral before = peripheral == null ? connected.remove(side) : connected.put(side, peripheral);
            if (!Objects.equals(before, peripheral)) {
                computer.attach(side, peripheral);
            }
            if (signal != signals.getOrDefault(side, 0)) {
                signals.put(side, signal);
                computer.redstone().setInput(side, signal);
            }
        }
    }

    private int signalFrom(Position at) {
        PlacedComputer neighbour = scene.computerAt(at);
        if (neighbour == null) {
            return scene.terrain().block(at).name().equals("minecraft:redstone_block") ? Redstone.MAX_STRENGTH : 0;
        }
        for (Side side : Side.values()) {
            if (neighbour.beside(side).equals(position)) {
                return neighbour.computer.redstone().output(side);
            }
        }
        return 0;
    }

    private @Nullable Peripheral peripheralOf(String item) {
        Upgrade upgrade = Upgrade.ofItem(item);
        if (upgrade == null) {
            return ownUpgrades.get(item);
        }
        return switch (upgrade) {
            case SPEAKER -> new Speaker();
            case WORKBENCH -> new Workbench();
            case MODEM, ENDER_MODEM -> new WirelessModem(scene.network, this::position, upgrade == Upgrade.ENDER_MODEM);
            default -> null;
        };
    }

    /** Queues one {@code turtle_inventory} event for all the changes of one command. */
    private void announceInventory() {
        if (!inventoryChanged && computer.isOn()) {
            inventoryChanged = true;
            computer.betweenEvents(() -> {
                inventoryChanged = false;
                computer.queueEvent("turtle_inventory");
            });
        }
    }
}
