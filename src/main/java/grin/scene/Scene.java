package grin.scene;

import com.eclipsesource.json.JsonValue;
import grin.computer.Computer;
import grin.computer.ComputerKind;
import grin.computer.Peripheral;
import grin.computer.Surroundings;
import grin.model.GrinException;
import grin.peripheral.LuaPeripheral;
import grin.peripheral.ModemNetwork;
import grin.peripheral.Monitor;
import grin.peripheral.Position;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The computers, blocks and peripherals around one computer, which is the scene's first. The others run while it runs a
 * job, and closing it ends the scene. {@link SceneBuilder} makes one.
 *
 * <p>Any thread may list the computers and monitors. Everything else belongs to the job: call it before the job starts
 * or after it ends, from a native function, or inside {@link Computer#betweenEvents}.
 */
@API(status = API.Status.INTERNAL)
public final class Scene implements Surroundings {
    /** The most computers that a scene can have. */
    public static final int MAX_COMPUTERS = 256;

    /** Where a computer is if its place is not given. */
    static final Position ORIGIN = new Position(0, 64, 0);

    /** A monitor, with a name for people: its side and its computer, its name on the network, or its position. */
    public record NamedMonitor(String name, Monitor monitor) {}

    final SceneBuilder settings;
    final ModemNetwork network = new ModemNetwork();
    final List<NamedMonitor> monitors = new CopyOnWriteArrayList<>();
    final List<LuaPeripheral> sandboxes = new CopyOnWriteArrayList<>();

    /** How many floppies have been made, which is the id of the next. */
    int floppies;

    private final Terrain terrain = new Terrain(network);
    private final List<PlacedComputer> computers = new CopyOnWriteArrayList<>();
    private final Map<Position, PlacedComputer> byPosition = new HashMap<>();
    private final Map<Computer, PlacedComputer> byComputer = new LinkedHashMap<>();
    private volatile Runnable onScreenChange = () -> {};

    Scene(Computer first, SceneBuilder settings) {
        this.settings = settings;
        add(first);
    }

    /** Returns the scene that a computer is in, or null if it stands alone. */
    public static @Nullable Scene of(Computer computer) {
        return computer.surroundings() instanceof Scene scene ? scene : null;
    }

    /** Returns the computers in the order in which they were added, the first one first. */
    public List<PlacedComputer> computers() {
        return List.copyOf(computers);
    }

    /** Returns the computer with this id, and fails if there is none. */
    public PlacedComputer computer(int id) {
        for (PlacedComputer placed : computers) {
            if (placed.computer().id() == id) {
                return placed;
            }
        }
        throw new GrinException(GrinException.Kind.NOT_FOUND, "the scene has no computer with the id " + id + ".");
    }

    public List<NamedMonitor> monitors() {
        return List.copyOf(monitors);
    }

    public Terrain terrain() {
        return terrain;
    }

    /** Returns what a turtle would find at a position: a computer, or else the world's block. */
    public Block block(Position at) {
        PlacedComputer placed = byPosition.get(at);
        return placed != null ? placed.block() : terrain.block(at);
    }

    /** Returns the peripheral that the block or computer at a position is, or null. */
    public @Nullable Peripheral peripheralAt(Position at) {
        PlacedComputer placed = byPosition.get(at);
        return placed != null ? placed.asPeripheral : terrain.peripheral(at);
    }

    /** Returns the peripheral that has this name on the wired network, or null. */
    public @Nullable Peripheral peripheralNamed(String name) {
        return network.find(name);
    }

    public void setBlock(Position at, Block block) {
        setBlock(at, block, null);
    }

    /**
     * Adds to the scene what a scene file's JSON describes: {@code blocks}, a {@code network} and {@code computers}. A
     * computer whose {@code id} the scene already has is changed. Any other is added, and boots at its next turn.
     *
     * @param source what errors call the description
     */
    public void add(JsonValue description, String source) {
        new SceneReader(this, source, settings.addedFiles).read(description, false);
    }

    /** Loses each delivery of a modem message with this probability, from now on. The same seed loses the same ones. */
    public void dropModemMessages(double share, long seed) {
        network.loseMessages(share, seed);
    }

    /**
     * Sets what to call when a computer other than the first may have drawn on its screen or on a monitor. It is called
     * on the job's thread, and must return quickly.
     */
    public void onScreenChange(Runnable listener) {
        onScreenChange = listener;
    }

    @Override
    public void outputsChanged(Computer computer) {
        PlacedComputer placed = byComputer.get(computer);
        if (placed != null && placed.isBlock && computers.size() > 1) {
            connectAround(placed.position);
        }
    }

    @Override
    public void screenChanged(Computer computer) {
        onScreenChange.run();
    }

    @Override
    public void closed(Computer computer) {
        if (computer.equals(first())) {
            sandboxes.forEach(LuaPeripheral::close);
        }
    }

    Computer first() {
        return computers.get(0).computer();
    }

    PlacedComputer add(Computer computer) {
        PlacedComputer placed = new PlacedComputer(this, computer);
        computers.add(placed);
        byComputer.put(computer, placed);
        computer.surroundWith(this);
        if (computer.kind() == ComputerKind.TURTLE) {
            computer.addApi("turtle", TurtleApi.of(placed));
        } else if (computer.kind() == ComputerKind.POCKET) {
            computer.addApi("pocket", PocketApi.of(placed));
        }
        return placed;
    }

    @Nullable
    PlacedComputer computerAt(Position at) {
        return byPosition.get(at);
    }

    void setBlock(Position at, Block block, @Nullable Peripheral peripheral) {
        terrain.set(at, block, peripheral);
        connectAround(at);
    }

    void fill(Position from, Position to, Block block) {
        terrain.fill(from, to, block);
        computers.forEach(PlacedComputer::connect);
    }

    /** Moves a computer to a position, where it takes the place of any block. */
    void place(PlacedComputer placed, Position to) {
        Position from = placed.position;
        placed.position = to;
        if (placed.computer().kind() == ComputerKind.POCKET) {
            return;
        }
        if (placed.isBlock) {
            byPosition.remove(from);
            clear(from);
        }
        placed.isBlock = true;
        byPosition.put(to, placed);
        clear(to);
        connectAround(from);
        connectAround(to);
    }

    /** Lets the computers at and next to a position notice what has changed there. */
    void connectAround(Position centre) {
        connectAt(centre);
        for (Direction direction : Direction.values()) {
            connectAt(direction.from(centre));
        }
    }

    private void connectAt(Position at) {
        PlacedComputer placed = byPosition.get(at);
        if (placed != null) {
            placed.connect();
        }
    }

    private void clear(Position at) {
        if (!terrain.block(at).isAir()) {
            terrain.set(at, Block.AIR, null);
        }
    }
}
