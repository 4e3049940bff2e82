package grin.scene;

import com.eclipsesource.json.Json;
import grin.computer.ComputerKind;
import grin.computer.Peripheral;
import grin.computer.Redstone;
import grin.computer.Side;
import grin.disk.MemoryDisk;
import grin.peripheral.Chest;
import grin.peripheral.DiskDrive;
import grin.peripheral.Inventory;
import grin.peripheral.ItemStack;
import grin.peripheral.LuaPeripheral;
import grin.peripheral.Monitor;
import grin.peripheral.Position;
import grin.peripheral.Speaker;
import grin.peripheral.WiredModem;
import grin.peripheral.WirelessModem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the peripherals that a scene or a flag describes, and puts them in their places. A description is {@code
 * TYPE[:ARG]}, or an object that has that as its {@code type}, with an {@code inventory} or a {@code name}.
 */
final class PeripheralReader {
    private static final List<String> TYPES =
            List.of("monitor", "modem", "speaker", "drive", "chest", "lua", "redstone");
    private static final int MAX_SLOTS = 1024;

    /** A description, split at its first colon. The argument is empty if there is none. */
    private record Description(SceneField field, String type, String argument) {
        static Description of(SceneField field) {
            if (!field.isText()) {
                field.allowOnly("{\"type\": \"chest\"}, or text such as \"monitor:3x2\"", "type", "name", "inventory");
            }
            String[] parts = (field.isText() ? field : field.get("type"))
                    .text("monitor:3x2")
                    .split(":", 2);
            return new Description(field, parts[0], parts.length > 1 ? parts[1] : "");
        }

        String text() {
            return argument.isEmpty() ? type : type + ":" + argument;
        }

        int number(int fallback, int least, int most) {
            int number = argument.isEmpty() ? fallback : argument.matches("\\d{1,6}") ? Integer.parseInt(argument) : -1;
            if (number < least || number > most) {
                throw field.wrong("write " + type + ", or " + type + ":N with N from " + least + " to " + most + ".");
            }
            return number;
        }
    }

    private final Scene scene;
    private final SceneFiles files;

    PeripheralReader(Scene scene, SceneFiles files) {
        this.scene = scene;
        this.files = files;
    }

    /** Puts a peripheral, an upgrade or a redstone signal on a side. {@code false} empties the side. */
    void attach(PlacedComputer placed, String sideName, SceneField field) {
        Side side = Side.named(sideName);
        if (side == null) {
            List<String> sides =
                    Arrays.stream(Side.values()).map(Side::toString).toList();
            throw field.wrong("\"" + sideName + "\" is not a side." + SceneField.choices(sideName, sides));
        }
        if (field.value() != null && field.value().isFalse()) {
            placed.levers.remove(side);
            placed.attach(side, null);
            return;
        }
        Description description = Description.of(field);
        Upgrade upgrade = Upgrade.named(description.text());
        boolean isHand = placed.isTurtle() && (side == Side.LEFT || side == Side.RIGHT);
        boolean isPocketBack = placed.computer().kind() == ComputerKind.POCKET && side == Side.BACK;
        if (description.type.equals("redstone")) {
            placed.levers.put(side, description.number(Redstone.MAX_STRENGTH, 0, Redstone.MAX_STRENGTH));
            placed.connect();
        } else if (upgrade != null && (isHand || (isPocketBack && upgrade.fitsPocket()))) {
            placed.equip(side, upgrade.item);
        } else if (upgrade != null && !upgrade.fitsPocket()) {
            throw field.wrong("a " + upgrade + " fits only on the left or right of a turtle.");
        } else {
            Peripheral peripheral = create(description, placed::position, placed);
            remember(side + " of computer " + placed.computer().id(), peripheral);
            Block block = blockOf(peripheral);
            if (placed.isTurtle() && block != null) {
                scene.setBlock(placed.beside(side), block, peripheral);
            } else if (isHand || isPocketBack) {
                String item =
                        peripheral instanceof LuaPeripheral lua ? lua.item() : "computercraft:" + description.type;
                placed.addUpgrade(item, peripheral);
                placed.equip(side, item);
            } else {
                placed.attach(side, peripheral);
            }
        }
    }

    /** Puts a peripheral on the wired network. */
    void addToNetwork(SceneField field) {
        Description description = Description.of(field);
        if (description.type.equals("modem")) {
            throw field.wrong("a modem cannot be on the network. Attach modem:wired to a side of a computer.");
        }
        Peripheral peripheral = create(description, () -> Scene.ORIGIN, null);
        remember(connect(field.get("name"), peripheral), peripheral);
    }

    /** Makes the peripheral that a block is. */
    Peripheral createAt(Position at, SceneField field) {
        Peripheral peripheral = create(Description.of(field), () -> at, null);
        remember("at " + at, peripheral);
        return peripheral;
    }

    /** Puts a peripheral on the wired network, under the field's name if it is text, and returns its name there. */
    String connect(SceneField name, Peripheral peripheral) {
        boolean isAutomatic = !name.isGiven() || Json.TRUE.equals(name.value());
        String wanted = isAutomatic ? null : name.text("input");
        return name.explaining(() -> scene.network.connect(wanted, peripheral));
    }

    /** Returns the block that stays behind when a turtle leaves, or null if the peripheral travels with it. */
    static @Nullable Block blockOf(Peripheral peripheral) {
        if (peripheral instanceof Chest) {
            return new Block(peripheral.types().get(0));
        } else if (peripheral instanceof Monitor) {
            return new Block("computercraft:monitor_advanced");
        }
        return peripheral instanceof DiskDrive ? new Block("computercraft:disk_drive") : null;
    }

    /** Fills slots from an object whose keys are their numbers, or from a list. */
    static void fill(Inventory inventory, SceneField field) {
        if (field.isGiven() && inventory.size() == 0) {
            throw field.wrong("only chests, turtles and pocket computers have an inventory.");
        }
        if (field.isList()) {
            List<SceneField> items = field.items();
            for (int index = 0; index < items.size(); index++) {
                fillSlot(inventory, Integer.toString(index + 1), items.get(index));
            }
        } else {
            Map<String, SceneField> slots = field.members("{\"1\": {\"name\": \"minecraft:coal\", \"count\": 8}}");
            slots.forEach((slot, item) -> fillSlot(inventory, slot, item));
        }
    }

    private static void fillSlot(Inventory inventory, String key, SceneField item) {
        int slot = key.matches("\\d{1,6}") ? Integer.parseInt(key) : 0;
        if (slot < 1 || slot > inventory.size()) {
            throw item.wrong("the slots are numbered from 1 to " + inventory.size() + ".");
        }
        if (!item.isText()) {
            item.allowOnly("{\"name\": \"minecraft:coal\", \"count\": 8}", "name", "count");
        }
        ItemStack one = new ItemStack((item.isText() ? item : item.get("name")).gameName(), 1);
        SceneField count = item.get("count");
        inventory.set(slot, count.isGiven() ? one.withCount(count.integer(0, one.maxCount())) : one);
    }

    private Peripheral create(Description description, Supplier<Position> position, @Nullable PlacedComputer owner) {
        SceneField field = description.field;
        Peripheral peripheral =
                switch (description.type) {
                    case "monitor" -> monitor(description);
                    case "modem" -> modem(description, position, owner);
                    case "speaker" -> speaker(description);
                    case "drive" -> drive(description);
                    case "chest" -> new Chest("minecraft:chest", description.number(Chest.SINGLE, 1, MAX_SLOTS));
                    case "lua" -> sandbox(description);
                    case "redstone" -> throw field.wrong("redstone goes on a side of a computer.");
                    default ->
                        throw field.wrong("\"" + description.type + "\" is not a type of peripheral."
                                + SceneField.choices(description.type, TYPES)
                                + " A turtle also takes pickaxe, axe, shovel, hoe, sword and workbench.");
                };
        fill(inventoryOf(peripheral), field.get("inventory"));
        return peripheral;
    }

    static Inventory inventoryOf(@Nullable Peripheral peripheral) {
        return peripheral instanceof Inventory.Holder holder ? holder.inventory() : new Inventory(0);
    }

    private static Monitor monitor(Description description) {
        String size = description.argument.isEmpty() ? "3x2" : description.argument;
        if (!size.matches("\\d{1,6}[xX]\\d{1,6}")) {
            throw description.field.wrong("give a monitor's width and height in blocks, as in monitor:3x2.");
        }
        String[] sides = size.split("[xX]", -1);
        return description.field.explaining(() -> new Monitor(Integer.parseInt(sides[0]), Integer.parseInt(sides[1])));
    }

    private static Speaker speaker(Description description) {
        if (!description.argument.isEmpty()) {
            throw description.field.wrong("write speaker, with nothing after it.");
        }
        return new Speaker();
    }

    private Peripheral modem(Description description, Supplier<Position> position, @Nullable PlacedComputer owner) {
        return switch (description.argument) {
            case "", "wireless" -> new WirelessModem(scene.network, position, false);
            case "ender" -> new WirelessModem(scene.network, position, true);
            case "wired" -> new WiredModem(scene.network, position, owner == null ? null : nameOnNetwork(owner));
            default -> throw description.field.wrong("write modem, modem:wired or modem:ender.");
        };
    }

    /** Puts a computer on the wired network, if it is not there yet, and returns its name there. */
    private String nameOnNetwork(PlacedComputer placed) {
        String name =
                placed.asPeripheral.types().get(0) + "_" + placed.computer().id();
        return scene.network.find(name) != null ? name : scene.network.connect(name, placed.asPeripheral);
    }

    private DiskDrive drive(Description description) {
        String folder = description.argument;
        DiskDrive drive = new DiskDrive();
        drive.insert(
                folder.isEmpty() ? new MemoryDisk() : description.field.explaining(() -> files.folder(folder)),
                scene.floppies++);
        return drive;
    }

    private LuaPeripheral sandbox(Description description) {
        String file = description.argument;
        if (file.isEmpty()) {
            throw description.field.wrong("name the file, as in lua:reactor.lua.");
        }
        LuaPeripheral peripheral = description.field.explaining(() -> new LuaPeripheral(files.read(file), file));
        scene.sandboxes.add(peripheral);
        return peripheral;
    }

    private void remember(String name, Peripheral peripheral) {
        if (peripheral instanceof Monitor monitor) {
            scene.monitors.removeIf(replaced -> replaced.name().equals(name));
            scene.monitors.add(new Scene.NamedMonitor(name, monitor));
        }
    }
}
