package grin.peripheral;

import grin.computer.Peripheral;
import grin.model.GrinException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/**
 * Carries the messages of one scene's modems: through the air between wireless ones, and over one cable that joins all
 * wired ones. It also names the peripherals on that cable.
 */
@API(status = API.Status.INTERNAL)
public final class ModemNetwork {
    private final List<Modem> modems = new CopyOnWriteArrayList<>();
    private final Map<String, Peripheral> wired = new LinkedHashMap<>();
    private double lossShare;
    private Random losses = new Random(0);

    /** Loses each delivery of a message with this probability, from now on. The same seed loses the same ones. */
    public synchronized void loseMessages(double share, long seed) {
        if (!(share >= 0 && share <= 1)) {
            throw GrinException.invalid("the share of messages to lose must be from 0 to 1, not " + share + ".");
        }
        lossShare = share;
        losses = new Random(seed);
    }

    /** Puts a peripheral on the cable, and returns its name. Without one, it is named by its type and a number. */
    public String connect(@Nullable String wanted, Peripheral peripheral) {
        String name = wanted;
        for (int number = 0; name == null; number++) {
            String numbered = peripheral.types().get(0) + "_" + number;
            name = wired.containsKey(numbered) ? null : numbered;
        }
        if (wired.putIfAbsent(name, peripheral) != null) {
            throw GrinException.invalid("the network already has a \"" + name + "\". Give each its own name.");
        }
        notifyModems();
        return name;
    }

    public void disconnect(Peripheral peripheral) {
        if (wired.values().remove(peripheral)) {
            notifyModems();
        }
    }

    public @Nullable Peripheral find(String name) {
        return wired.get(name);
    }

    List<String> names() {
        return new ArrayList<>(wired.keySet());
    }

    void join(Modem modem) {
        modems.add(modem);
    }

    void leave(Modem modem) {
        modems.remove(modem);
    }

    void transmit(Modem sender, int channel, int replyChannel, LuaValue message) {
        for (Modem receiver : modems) {
            if (!receiver.equals(sender) && receiver.isOpen(channel) && sender.reaches(receiver) && !isLost()) {
                receiver.receive(sender, channel, replyChannel, message);
            }
        }
    }

    private synchronized boolean isLost() {
        return lossShare > 0 && losses.nextDouble() < lossShare;
    }

    private void notifyModems() {
        for (Modem modem : modems) {
            if (modem instanceof WiredModem hub) {
                hub.networkChanged();
            }
        }
    }
}
