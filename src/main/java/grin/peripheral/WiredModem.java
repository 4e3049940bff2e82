package grin.peripheral;

import grin.computer.Attachment;
import grin.computer.Peripheral;
import grin.computer.PeripheralApi;
import grin.vm.Args;
import grin.vm.LuaFailure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Varargs;

/**
 * A wired modem. It exchanges messages with every other one, and gives its computers the peripherals on the cable as
 * if they were attached to them.
 */
@API(status = API.Status.INTERNAL)
public final class WiredModem extends Modem {
    /** A peripheral on the cable, with its connection to one computer. */
    private record Remote(Peripheral peripheral, Attachment attachment) {}

    private final @Nullable String localName;
    private final Map<Attachment, Map<String, Remote>> remotes = new LinkedHashMap<>();

    /** Creates a modem. {@code localName} is the name that its own computer has on the cable, if it has one. */
    public WiredModem(ModemNetwork network, Supplier<Position> position, @Nullable String localName) {
        super(List.of("modem", "peripheral_hub"), network, position);
        this.localName = localName;
        table.define("isWireless", (caller, args) -> false)
                .define("getNameLocal", (caller, args) -> localName)
                .define(
                        "getNamesRemote",
                        (caller, args) -> List.copyOf(remotesOf(caller).keySet()))
                .define("isPresentRemote", (caller, args) -> remote(caller, args) != null)
                .define("getTypeRemote", (caller, args) -> PeripheralApi.types(remote(caller, args)))
                .define("hasTypeRemote", (caller, args) -> PeripheralApi.hasType(remote(caller, args), args))
                .define("getMethodsRemote", (caller, args) -> PeripheralApi.methodNames(remote(caller, args)))
                .define("callRemote", this::callRemote);
    }

    @Override
    boolean reaches(Modem other) {
        return other instanceof WiredModem;
    }

    @Override
    public void attach(Attachment computer) {
        super.attach(computer);
        remotes.put(computer, new LinkedHashMap<>());
        connectNew(computer, false);
    }

    @Override
    public void detach(Attachment computer) {
        for (Remote remote : remotesOf(computer).values()) {
            remote.peripheral.detach(remote.attachment);
        }
        remotes.remove(computer);
        super.detach(computer);
    }

    /** Tells each computer which peripherals have left the cable, and which have joined it. */
    void networkChanged() {
        for (Attachment computer : attachments) {
            for (Remote remote : List.copyOf(remotesOf(computer).values())) {
                String name = remote.attachment.name();
                if (!remote.peripheral.equals(network.find(name))) {
                    remotesOf(computer).remove(name);
                    remote.peripheral.detach(remote.attachment);
                    computer.queueEvent("peripheral_detach", name);
                }
            }
            connectNew(computer, true);
        }
    }

    private void connectNew(Attachment computer, boolean withEvents) {
        Map<String, Remote> known = remotesOf(computer);
        for (String name : network.names()) {
            Peripheral peripheral = network.find(name);
            if (peripheral != null && !name.equals(localName) && !known.containsKey(name)) {
                Attachment attachment = computer.remote(name, network::find);
                known.put(name, new Remote(peripheral, attachment));
                peripheral.attach(attachment);
                if (withEvents) {
                    computer.queueEvent("peripheral", name);
                }
            }
        }
    }

    private Map<String, Remote> remotesOf(Attachment computer) {
        return Objects.requireNonNullElse(remotes.get(computer), Map.of());
    }

    private @Nullable Peripheral remote(Attachment caller, Args args) {
        Remote remote = remotesOf(caller).get(args.string(1));
        return remote == null ? null : remote.peripheral;
    }

    private Varargs callRemote(Attachment caller, Args args) {
        Remote remote = remotesOf(caller).get(args.string(1));
        if (remote == null) {
            throw new LuaFailure("No peripheral: " + args.string(1));
        }
        return PeripheralApi.call(remote.peripheral, remote.attachment, args);
    }
}
