package grin.peripheral;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.computer.Attachment;
import grin.computer.EventValueCopier;
import grin.computer.JavaToLua;
import grin.computer.Peripheral;
import grin.model.GrinException;
import grin.model.Text;
import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.Native;
import grin.vm.Step;
import grin.vm.Table;
import grin.vm.Vm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * A peripheral that a Lua file describes, as a stand-in for another mod's block. The file returns its {@code type} and
 * its {@code methods}. It runs in a VM of its own, with the standard libraries, {@code os.clock} and {@code
 * os.queueEvent}, and with no files or network. Arguments and results are copied between that VM and the computer's.
 */
@API(status = API.Status.INTERNAL)
public final class LuaPeripheral implements Peripheral, AutoCloseable {
    /** This is less than a computer's own limit, so that the method that is at fault gets the blame. */
    private static final Duration TIME_LIMIT = Duration.ofSeconds(3);

    private static final String FORM = "return {type = \"name\", methods = {getEnergy = function() return 5 end}}";

    private final Vm vm = new Vm();
    private final List<String> types = new ArrayList<>();
    private final MethodTable table = new MethodTable();
    private final List<Attachment> attachments = new CopyOnWriteArrayList<>();

    private String item = "";

    /** Runs the file. {@code name} is what errors call it. */
    public LuaPeripheral(byte[] source, String name) {
        vm.limitTime(TIME_LIMIT, Duration.ofSeconds(1));
        vm.makeRepeatable(0);
        vm.globals().set("os", os());
        try {
            byte[] text = Text.isGuessed(source) ? source : Text.decode(source).getBytes(UTF_8);
            describe(
                    run(vm.load(LuaString.valueUsing(text), "@" + Text.asBytes(name)), LuaValue.NONE)
                            .arg1(),
                    name);
        } catch (LuaFailure e) {
            close();
            throw new GrinException(GrinException.Kind.SCRIPT, Text.printable(Text.fromBytes(e.getMessage())));
        }
    }

    /** Returns the item that this is when a turtle takes it off: the file's {@code item}, or else one named by its type. */
    public String item() {
        return item;
    }

    @Override
    public List<String> types() {
        return types;
    }

    @Override
    public Map<String, Method> methods() {
        return table.toMap();
    }

    @Override
    public void attach(Attachment computer) {
        attachments.add(computer);
    }

    @Override
    public void detach(Attachment computer) {
        attachments.remove(computer);
    }

    @Override
    public void close() {
        vm.close();
    }

    private Table os() {
        return new Table()
                .define(
                        "clock",
                        args -> JavaToLua.of(
                                attachments.isEmpty() ? 0 : attachments.get(0).ticks() / 20.0))
                .define("queueEvent", args -> {
                    for (Attachment computer : attachments) {
                        Object[] copies = new Object[Math.max(0, args.count() - 1)];
                        for (int i = 0; i < copies.length; i++) {
                            copies[i] = EventValueCopier.copy(args.get(i + 2));
                        }
                        computer.queueEvent(args.string(1), copies);
                    }
                    return LuaValue.NONE;
                });
    }

    private void describe(LuaValue result, String name) {
        LuaValue type = result.istable() ? result.rawget("type") : LuaValue.NIL;
        if (type instanceof LuaString only) {
            types.add(Latin1.java(only));
        }
        for (int i = 1; type.istable() && type.rawget(i) instanceof LuaString each; i++) {
            types.add(Latin1.java(each));
        }
        if (types.isEmpty() || !result.rawget("methods").istable()) {
            throw new LuaFailure(name + " must end like this: " + FORM);
        }
        item = result.rawget("item") instanceof LuaString given ? Latin1.java(given) : "lua:" + types.get(0);
        LuaValue methods = result.rawget("methods");
        for (Varargs entry = methods.next(LuaValue.NIL); !entry.isnil(1); entry = methods.next(entry.arg1())) {
            LuaValue function = entry.arg(2);
            if (!(entry.arg1() instanceof LuaString key) || !function.isfunction()) {
                throw new LuaFailure(
                        name + ": methods." + new Args(entry).text(1) + " must be a function with a name.");
            }
            table.define(Latin1.java(key), (caller, args) -> callForComputer(function, args));
        }
    }

    /** Calls one of the file's functions. A function among its results can be called in the same way. */
    private Varargs callForComputer(LuaValue function, Args args) {
        return EventValueCopier.copyAll(
                run(function, EventValueCopier.copyAll(args.all())),
                returned -> new Native("?", later -> callForComputer(returned, later)));
    }

    private Varargs run(LuaValue function, Varargs arguments) {
        Step step = vm.resume(vm.coroutine(function), arguments);
        if (step instanceof Step.Returned returned) {
            return returned.values();
        } else if (step instanceof Step.Failed failed) {
            throw new LuaFailure(EventValueCopier.copy(failed.error()), 0);
        }
        throw new LuaFailure(step instanceof Step.Halted halted ? halted.reason() : "A peripheral's Lua cannot yield");
    }
}
