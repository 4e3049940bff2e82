package grin.scene;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.ComputerKind;
import grin.computer.Side;
import grin.disk.Disk;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.peripheral.Position;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Describes the hardware around a computer: a scene file, a turtle, single peripherals, or all of them. After {@link
 * #applyTo}, each computer that the builder builds is the first of a fresh {@link Scene}.
 */
@API(status = API.Status.INTERNAL)
public final class SceneBuilder {
    private static final int MINING_TURTLE_FUEL = 20_000;
    private static final String NETWORK = "network";

    Function<Disk, ComputerBuilder> machines = Computer::builder;
    Consumer<String> onFailure = message -> {};
    boolean startups = true;

    /** Opens what is named in descriptions that are added to a scene later. */
    SceneFiles addedFiles;

    private final Path workingFolder;
    private final List<String> attachments = new ArrayList<>();
    private JsonValue json = new JsonObject();
    private String source = "the scene";
    private Path base;
    private @Nullable Path project;
    private boolean turtle;

    /** Starts with nothing. Paths are relative to the working folder, except those in a scene file. */
    public SceneBuilder(Path workingFolder) {
        this.workingFolder = workingFolder;
        this.base = workingFolder;
        this.addedFiles = new SceneFiles(workingFolder, null, false);
    }

    /**
     * Prepares for a project's tests. Folders are copied into memory, so that a run leaves them as they were. The paths
     * that {@link Scene#add} is given are relative to the project's folder, and must stay inside it.
     */
    public SceneBuilder forTestsOf(Path project) {
        addedFiles = new SceneFiles(project, project, true);
        return this;
    }

    /**
     * Reads a scene file.
     *
     * @param project the folder that the file, and every folder and Lua file that it names, must be in; or null
     */
    public SceneBuilder file(Path folder, String name, @Nullable Path project) {
        SceneFiles files = new SceneFiles(folder, project, false);
        json(Json.parse(files.read(name), name, Limits.DEFAULT), name);
        this.base = Objects.requireNonNullElse(files.resolve(name).getParent(), folder);
        this.project = project;
        return this;
    }

    /** Takes the JSON of a scene file; {@code name} is what errors call it. */
    public SceneBuilder json(JsonValue description, String name) {
        json = description;
        source = name;
        return this;
    }

    /** Makes the first computer a mining turtle with fuel, on flat ground. */
    public SceneBuilder turtle() {
        turtle = true;
        return this;
    }

    /** Adds {@code SIDE=TYPE[:ARG]} to the first computer. The side {@code network} is the wired network. */
    public SceneBuilder attach(String attachment) {
        attachments.add(attachment);
        return this;
    }

    /** Sets how the other computers are configured, given their disks. By default they are plain ones. */
    public SceneBuilder machines(Function<Disk, ComputerBuilder> newBuilder) {
        machines = newBuilder;
        return this;
    }

    /** Skips the startup files of the other computers. */
    public SceneBuilder withoutStartups() {
        startups = false;
        return this;
    }

    /** Sets what gets the message, with the computer's id, when another computer crashes or its line fails. */
    public SceneBuilder onFailure(Consumer<String> listener) {
        onFailure = listener;
        return this;
    }

    /** Gives the builder the first computer's id and kind, and makes it build a scene around each computer. */
    public ComputerBuilder applyTo(ComputerBuilder builder) {
        SceneField first = firstEntry();
        if (first.get("id").isGiven()) {
            builder.id(SceneReader.id(first));
        }
        return builder.kind(turtle ? ComputerKind.TURTLE : SceneReader.kind(first))
                .onBuild(this::build);
    }

    private SceneField firstEntry() {
        List<SceneField> entries =
                new SceneField(source, "", json).get("computers").items();
        return entries.isEmpty() ? new SceneField(source, "", null) : entries.get(0);
    }

    private void build(Computer first) {
        Scene scene = new Scene(first, this);
        PlacedComputer own = scene.computers().get(0);
        if (turtle) {
            own.fuel = MINING_TURTLE_FUEL;
            fillLayers(scene, 0, 0, "minecraft:bedrock");
            fillLayers(scene, 1, Scene.ORIGIN.y() - 1, "minecraft:stone");
        }
        SceneReader reader = new SceneReader(scene, source, new SceneFiles(base, project, addedFiles.copyFolders()));
        reader.read(json, true);
        reader.giveTurtleAPlace(own);
        attachAll(scene, own);
        List<Side> hands = List.of(Side.LEFT, Side.RIGHT);
        boolean hasPickaxe = hands.stream().map(own::equipped).anyMatch(Upgrade.PICKAXE.item::equals);
        for (Side hand : hands) {
            if (turtle && !own.isTaken(hand) && !hasPickaxe) {
                own.equip(hand, Upgrade.PICKAXE.item);
                return;
            }
        }
    }

    private static void fillLayers(Scene scene, int lowest, int highest, String block) {
        scene.fill(
                new Position(-Terrain.BORDER, lowest, -Terrain.BORDER),
                new Position(Terrain.BORDER, highest, Terrain.BORDER),
                new Block(block));
    }

    private void attachAll(Scene scene, PlacedComputer own) {
        PeripheralReader peripherals =
                new PeripheralReader(scene, new SceneFiles(workingFolder, null, addedFiles.copyFolders()));
        Set<String> sides = new HashSet<>();
        for (String attachment : attachments) {
            String[] parts = attachment.split("=", 2);
            String flag = "--attach " + attachment;
            if (parts.length < 2) {
                throw GrinException.invalid(flag + ": write SIDE=TYPE, as in --attach left=monitor:3x2.");
            }
            SceneField field = new SceneField(flag, "", com.eclipsesource.json.Json.value(parts[1]));
            if (parts[0].equals(NETWORK)) {
                peripherals.addToNetwork(field);
            } else if (sides.add(parts[0].toLowerCase(Locale.ROOT))) {
                peripherals.attach(own, parts[0], field);
            } else {
                throw field.wrong("that side is already taken. Choose another.");
            }
        }
    }
}
