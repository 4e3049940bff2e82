package grin.peripheral;

import grin.computer.Attachment;
import grin.computer.EventValueCopier;
import grin.vm.Args;
import grin.vm.LuaFailure;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.luaj.vm2.LuaValue;

/**
 * What wireless and wired modems share: channels, and the sending and receiving of messages. Each receiver gets its own
 * copy of a message. The channels close when the last computer that has the modem switches off.
 */
abstract class Modem extends AbstractPeripheral {
    private static final int MAX_CHANNEL = 65_535;
    private static final int MAX_OPEN_CHANNELS = 128;

    final ModemNetwork network;
    final Supplier<Position> position;

    private final Set<Integer> channels = new HashSet<>();

    Modem(List<String> types, ModemNetwork network, Supplier<Position> position) {
        super(types);
        this.network = network;
        this.position = position;
        table.define("isOpen", (caller, args) -> isOpen(channel(args, 1)))
                .action("open", (caller, args) -> open(channel(args, 1)))
                .action("close", (caller, args) -> channels.remove(channel(args, 1)))
                .action("closeAll", (caller, args) -> channels.clear())
                .action(
                        "transmit",
                        (caller, args) -> network.transmit(this, channel(args, 1), channel(args, 2), args.get(3)));
    }

    /** Whether this modem's messages get to the other one. */
    abstract boolean reaches(Modem other);

    @Override
    public void attach(Attachment computer) {
        if (attachments.isEmpty()) {
            network.join(this);
        }
        super.attach(computer);
    }

    @Override
    public void detach(Attachment computer) {
        super.detach(computer);
        if (attachments.isEmpty()) {
            network.leave(this);
            channels.clear();
        }
    }

    final boolean isOpen(int channel) {
        return channels.contains(channel);
    }

    final double distanceTo(Modem other) {
        return position.get().distanceTo(other.position.get());
    }

    final void receive(Modem sender, int channel, int replyChannel, LuaValue message) {
        for (Attachment computer : attachments) {
            LuaValue copy = EventValueCopier.copy(message);
            computer.queueEvent("modem_message", computer.name(), channel, replyChannel, copy, distanceTo(sender));
        }
    }

    private void open(int channel) {
        if (!isOpen(channel) && channels.size() >= MAX_OPEN_CHANNELS) {
            throw new LuaFailure("Too many open channels");
        }
        channels.add(channel);
    }

    private static int channel(Args args, int index) {
        long channel = args.whole(index);
        if (channel < 0 || channel > MAX_CHANNEL) {
            throw new LuaFailure("Expected number in range 0-65535");
        }
        return (int) channel;
    }
}
