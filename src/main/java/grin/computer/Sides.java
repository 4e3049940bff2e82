package grin.computer;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds the peripherals on a computer's six sides. They stay there across reboots, and each has an {@link Attachment}
 * while the computer is on. A running program is told of every change by an event.
 */
final class Sides {
    private final Map<Side, Peripheral> peripherals = new TreeMap<>();
    private final Map<Side, Attachment> attachments = new HashMap<>();
    private @Nullable BootSession boot;

    synchronized @Nullable Peripheral get(String name) {
        Side side = Side.named(name);
        return side == null ? null : peripherals.get(side);
    }

    synchronized @Nullable Attachment attachment(String name) {
        return attachments.get(Side.named(name));
    }

    synchronized void set(Side side, @Nullable Peripheral next) {
        Peripheral previous = next == null ? peripherals.remove(side) : peripherals.put(side, next);
        if (boot == null || (next != null && next.equals(previous))) {
            return;
        }
        if (previous != null) {
            disconnect(side, previous);
            boot.queue(JavaToLua.all("peripheral_detach", side.toString()));
        }
        if (next != null) {
            connect(boot, side, next);
            boot.queue(JavaToLua.all("peripheral", side.toString()));
        }
    }

    synchronized void powerOn(BootSession session) {
        boot = session;
        for (Map.Entry<Side, Peripheral> entry : peripherals.entrySet()) {
            connect(session, entry.getKey(), entry.getValue());
        }
    }

    synchronized void powerOff() {
        boot = null;
        for (Map.Entry<Side, Peripheral> entry : peripherals.entrySet()) {
            disconnect(entry.getKey(), entry.getValue());
        }
    }

    private void connect(BootSession session, Side side, Peripheral peripheral) {
        Attachment attachment = new Attachment(session, side.toString(), this::get);
        attachments.put(side, attachment);
        peripheral.attach(attachment);
    }

    private void disconnect(Side side, Peripheral peripheral) {
        Attachment attachment = attachments.remove(side);
        if (attachment != null) {
            peripheral.detach(attachment);
        }
    }
}
