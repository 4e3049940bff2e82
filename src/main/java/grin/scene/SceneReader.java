package grin.scene;

import com.eclipsesource.json.JsonValue;
import grin.computer.BackgroundComputer;
import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.ComputerKind;
import grin.computer.GameCharset;
import grin.computer.Peripheral;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.peripheral.Position;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Reads the JSON of a scene file, and adds the blocks, peripherals and computers that it describes to a scene. */
final class SceneReader {
    private static final String COMPUTER = "{\"id\": 1, \"attach\": {\"top\": \"modem\"}}";
    private static final String SCENE = "{\"computers\": [" + COMPUTER + "]}";
    private static final String BLOCK = "{\"at\": [0, 64, 1], \"name\": \"minecraft:chest\"}";

    private final Scene scene;
    private final String source;
    private final SceneFiles files;
    private final PeripheralReader peripherals;

    SceneReader(Scene scene, String source, SceneFiles files) {
        this.scene = scene;
        this.source = source;
        this.files = files;
        this.peripherals = new PeripheralReader(scene, files);
    }

    static int id(SceneField computer) {
        return computer.get("id").integer(0, Integer.MAX_VALUE);
    }

    static ComputerKind kind(SceneField computer) {
        SceneField kind = computer.get("kind");
        return kind.isGiven() ? kind.oneOf(List.of(ComputerKind.values())) : ComputerKind.ADVANCED;
    }

    /**
     * Reads a whole description.
     *
     * @param isWhole whether it describes a new scene, so that its first computer is the scene's first and no id may
     *     appear twice. Otherwise a known id stands for the computer that has it.
     */
    void read(JsonValue json, boolean isWhole) {
        SceneField top = new SceneField(source, "", json);
        if (isWhole && !json.isObject()) {
            throw top.expected("an object, such as " + SCENE);
        }
        top.allowOnly(SCENE, "computers", "blocks", "network");
        top.get("blocks").items().forEach(this::addBlocks);
        top.get("network").items().forEach(peripherals::addToNetwork);

        List<SceneField> entries = top.get("computers").items();
        Set<Integer> wantedIds = new HashSet<>();
        for (SceneField entry : entries) {
            entry.allowOnly(
                    COMPUTER, "id", "kind", "label", "at", "facing", "attach", "fuel", "inventory", "folder", "run");
            if (entry.get("id").isGiven() && !wantedIds.add(id(entry))) {
                throw entry.get("id").wrong("another computer has the id " + id(entry) + ". Give each its own.");
            }
        }
        List<PlacedComputer> placed = new ArrayList<>();
        for (SceneField entry : entries) {
            boolean isFirst = isWhole && placed.isEmpty();
            boolean isKnown = !isFirst && entry.get("id").isGiven() && hasId(id(entry));
            if (isKnown && isWhole) {
                throw entry.get("id").wrong("the first computer has the id " + id(entry) + ". Give each its own.");
            }
            placed.add(
                    isFirst || isKnown
                            ? running(entry, isFirst ? scene.first().id() : id(entry))
                            : create(entry, wantedIds));
            locate(placed.get(placed.size() - 1), entry);
        }
        for (int index = 0; index < entries.size(); index++) {
            giveTurtleAPlace(placed.get(index));
            equip(placed.get(index), entries.get(index));
        }
    }

    /** Puts a turtle that has no place yet on the first free spot to the east of the origin, with room between. */
    void giveTurtleAPlace(PlacedComputer placed) {
        for (int x = 0; placed.isTurtle() && !placed.isBlock; x += 2) {
            Position spot = new Position(x, Scene.ORIGIN.y(), Scene.ORIGIN.z());
            if (scene.computerAt(spot) == null) {
                scene.place(placed, spot);
            }
        }
    }

    /** Returns a computer that the scene already has, after checking that the entry asks nothing impossible of it. */
    private PlacedComputer running(SceneField entry, int id) {
        PlacedComputer placed = scene.computer(id);
        for (String name : List.of("folder", "run")) {
            if (entry.get(name).isGiven()) {
                throw entry.get(name)
                        .wrong(
                                id == scene.first().id()
                                        ? "the first computer is the command's own, and has its disk and program."
                                                + " Put {} first in the list to describe others."
                                        : "computer " + id + " has already started.");
            }
        }
        if (entry.get("kind").isGiven() && kind(entry) != placed.computer().kind()) {
            throw entry.get("kind")
                    .wrong("computer " + id + " is already of the kind "
                            + placed.computer().kind() + ".");
        }
        return placed;
    }

    private PlacedComputer create(SceneField entry, Set<Integer> wantedIds) {
        if (scene.computers().size() == Scene.MAX_COMPUTERS) {
            throw entry.wrong("a scene can have at most " + Scene.MAX_COMPUTERS + " computers.");
        }
        int id = entry.get("id").isGiven() ? id(entry) : 0;
        while (!entry.get("id").isGiven() && (hasId(id) || wantedIds.contains(id))) {
            id++;
        }
        SceneField folder = entry.get("folder");
        String path = folder.isGiven() ? folder.text("host") : null;
        Disk disk = path == null ? new MemoryDisk() : folder.explaining(() -> files.folder(path));
        String line = entry.get("run").isGiven() ? entry.get("run").text("gps host 10 70 0") : null;
        SceneBuilder settings = scene.settings;
        ComputerBuilder builder = settings.machines.apply(disk).id(id).kind(kind(entry));
        return scene.add(
                new BackgroundComputer(scene.first(), builder, line, settings.startups, settings.onFailure).computer());
    }

    private boolean hasId(int id) {
        return scene.computers().stream().anyMatch(placed -> placed.computer().id() == id);
    }

    private void locate(PlacedComputer placed, SceneField entry) {
        if (entry.get("facing").isGiven()) {
            placed.facing = entry.get("facing").oneOf(Direction.LEVEL);
            scene.connectAround(placed.position);
        }
        if (entry.get("at").isGiven()) {
            Position at = entry.get("at").position();
            PlacedComputer there = scene.computerAt(at);
            if (there != null && !there.equals(placed) && placed.computer().kind() != ComputerKind.POCKET) {
                throw entry.get("at")
                        .wrong("computer " + there.computer().id() + " is at " + at + ". Choose another place.");
            }
            scene.place(placed, at);
        }
    }

    private void equip(PlacedComputer placed, SceneField entry) {
        if (entry.get("label").isGiven()) {
            placed.computer()
                    .setLabel(Computer.asLabel(GameCharset.fromUnicode(
                            Normalizer.normalize(entry.get("label").text("miner"), Normalizer.Form.NFC))));
        }
        SceneField fuel = entry.get("fuel");
        if (fuel.isGiven() && !placed.isTurtle()) {
            throw fuel.wrong("only a turtle has fuel. Add \"kind\": \"turtle\".");
        } else if (fuel.isGiven()) {
            placed.needsFuel = !(fuel.isText() && fuel.text("").equals("unlimited"));
            placed.fuel = placed.needsFuel ? fuel.integer(0, PlacedComputer.FUEL_LIMIT) : 0;
        }
        PeripheralReader.fill(placed.inventory(), entry.get("inventory"));
        entry.get("attach")
                .members("{\"left\": \"monitor:3x2\"}")
                .forEach((side, field) -> peripherals.attach(placed, side, field));
    }

    private void addBlocks(SceneField entry) {
        if (entry.get("from").isGiven() || entry.get("to").isGiven()) {
            entry.allowOnly(BLOCK, "from", "to", "name", "state");
            scene.fill(entry.get("from").position(), entry.get("to").position(), block(entry));
            return;
        }
        entry.allowOnly(BLOCK, "at", "from", "to", "name", "state", "inventory", "peripheral", "network");
        Position at = entry.get("at").position();
        Peripheral given = entry.get("peripheral").isGiven() ? peripherals.createAt(at, entry.get("peripheral")) : null;
        Block usual = given == null || entry.get("name").isGiven() ? null : PeripheralReader.blockOf(given);
        scene.setBlock(at, usual != null ? usual : block(entry), given);

        Peripheral peripheral = scene.terrain().peripheral(at);
        PeripheralReader.fill(PeripheralReader.inventoryOf(peripheral), entry.get("inventory"));
        SceneField network = entry.get("network");
        if (network.isGiven() && !Objects.requireNonNull(network.value()).isFalse()) {
            if (peripheral == null) {
                throw network.wrong("only a chest, or a block with a \"peripheral\", can be on the network.");
            }
            peripherals.connect(network, peripheral);
        }
    }

    private static Block block(SceneField entry) {
        Block plain = new Block(entry.get("name").gameName());
        Map<String, Object> state = new LinkedHashMap<>(plain.state());
        entry.get("state").members("{\"age\": 7}").forEach((key, field) -> state.put(key, stateValue(field)));
        return state.isEmpty() ? plain : new Block(plain.name(), state);
    }

    private static Object stateValue(SceneField field) {
        JsonValue value = field.value();
        if (value != null && value.isBoolean()) {
            return value.asBoolean();
        }
        return value != null && value.isNumber() ? (Object) value.asDouble() : field.text("north");
    }
}
