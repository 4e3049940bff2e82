package grin.author;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.computer.Computer;
import grin.computer.Peripheral;
import grin.computer.Side;
import grin.model.GrinException;
import grin.model.Text;
import grin.peripheral.Inventory;
import grin.peripheral.Monitor;
import grin.peripheral.Position;
import grin.peripheral.Speaker;
import grin.scene.PlacedComputer;
import grin.scene.Scene;
import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.Table;
import grin.vm.Vm;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/**
 * The native functions of the {@code scene} table, through which a spec builds and inspects the world around its
 * computer. None of them yields; the spec runner's {@code scene.lua} adds those that wait.
 */
final class SceneLibrary {
    private static final int MAX_DEPTH = 16;

    private final Scene scene;
    private final Computer own;

    private SceneLibrary(Scene scene, Computer own) {
        this.scene = scene;
        this.own = own;
    }

    /** Offers the table to the spec runner of a computer that is booting, if it is in a scene. */
    static void install(Computer computer, Vm vm) {
        Scene scene = Scene.of(computer);
        if (scene != null) {
            vm.register("scene", new SceneLibrary(scene, computer).table());
        }
    }

    private Table table() {
        return new SpecFunctions()
                .query("add", this::add)
                .query("block", args -> scene.block(position(args)).describe())
                .action("setBlock", this::setBlock)
                .query("items", this::items)
                .query("sounds", this::sounds)
                .query("computer", args -> SceneHandles.of(scene.computer(args.integer(1, own.id()))))
                .query("monitor", args -> SceneHandles.of(monitor(args)))
                .action("dropMessages", this::dropMessages)
                .action("setScripted", args -> own.expectScriptedInput(args.bool(1)))
                .table();
    }

    private @Nullable Table add(Args args) {
        int before = scene.computers().size();
        scene.add(toJson(args.table(1), 0), "scene.add");
        List<PlacedComputer> computers = scene.computers();
        return computers.size() > before ? SceneHandles.of(computers.get(before)) : null;
    }

    private void setBlock(Args args) {
        Position at = position(args);
        JsonObject block = new JsonObject()
                .add("at", Json.array(at.x(), at.y(), at.z()))
                .add("name", Text.fromBytes(args.string(4)));
        scene.add(new JsonObject().add("blocks", new JsonArray().add(block)), "scene.setBlock");
    }

    private Object items(Args args) {
        if (peripheral(args) instanceof Inventory.Holder holder) {
            return SceneHandles.items(holder.inventory());
        } else if (args.get(1) instanceof LuaString) {
            throw new LuaFailure("there is no inventory at \"" + args.string(1) + "\"");
        }
        Inventory loose = scene.terrain().looseItems(position(args));
        return loose == null ? Map.of() : SceneHandles.items(loose);
    }

    private Object sounds(Args args) {
        if (!(peripheral(args) instanceof Speaker speaker)) {
            throw new LuaFailure("there is no speaker there");
        }
        return speaker.played().stream()
                .map(sound -> Map.of("name", sound.name(), "volume", sound.volume(), "pitch", sound.pitch()))
                .toList();
    }

    private void dropMessages(Args args) {
        if (!(args.number(1) >= 0 && args.number(1) <= 1)) {
            throw Args.bad(1, "a share from 0 to 1 expected, got " + args.text(1));
        }
        scene.dropModemMessages(args.number(1), args.whole(2, 0));
    }

    private Monitor monitor(Args args) {
        List<Scene.NamedMonitor> monitors = scene.monitors();
        if (args.has(1) && peripheral(args) instanceof Monitor monitor) {
            return monitor;
        }
        for (Scene.NamedMonitor named : monitors) {
            if (!args.has(1) || named.name().equals(args.text(1))) {
                return named.monitor();
            }
        }
        List<String> names = monitors.stream().map(Scene.NamedMonitor::name).toList();
        throw new LuaFailure(
                names.isEmpty()
                        ? "the scene has no monitor"
                        : "there is no monitor there. The scene has: " + Text.joinAtMost(names, 10));
    }

    /** Finds the peripheral at a position, on a side of the spec's own computer, or by its name on the network. */
    private @Nullable Peripheral peripheral(Args args) {
        if (!(args.get(1) instanceof LuaString)) {
            return scene.peripheralAt(position(args));
        }
        Side side = Side.named(args.string(1));
        return side != null ? own.peripheral(side) : scene.peripheralNamed(args.string(1));
    }

    private static Position position(Args args) {
        return new Position(args.integer(1), args.integer(2), args.integer(3));
    }

    /** Converts a description to the JSON of a scene file. A table whose keys are 1 to n becomes a list. */
    private static JsonValue toJson(LuaValue value, int depth) {
        if (value instanceof LuaString text) {
            return Json.value(Text.fromBytes(Latin1.java(text)));
        } else if (value.isboolean()) {
            return Json.value(value.toboolean());
        } else if (value.isnumber() && Double.isFinite(value.todouble())) {
            return value.isint() ? Json.value(value.toint()) : Json.value(value.todouble());
        } else if (!(value instanceof Table)) {
            throw GrinException.invalid("scene.add: a description cannot hold " + value.tojstring() + ".");
        } else if (depth == MAX_DEPTH) {
            throw GrinException.invalid("scene.add: the description is nested too deeply, or holds itself.");
        }
        LuaValue[] keys = ((Table) value).keys();
        int length = 0;
        while (!value.rawget(length + 1).isnil()) {
            length++;
        }
        if (length == keys.length) {
            JsonArray list = new JsonArray();
            for (int index = 1; index <= length; index++) {
                list.add(toJson(value.rawget(index), depth + 1));
            }
            return list;
        }
        JsonObject object = new JsonObject();
        for (LuaValue key : keys) {
            object.add(key.tojstring(), toJson(value.rawget(key), depth + 1));
        }
        return object;
    }
}
