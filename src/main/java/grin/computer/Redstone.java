package grin.computer;

import java.util.HashMap;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Holds the redstone signals on a computer's sides. The host sets the inputs and reads the outputs, from any thread. A
 * change of an input queues the {@code redstone} event, and the outputs go off with the computer.
 */
@API(status = API.Status.STABLE)
public final class Redstone {
    /** The strength of a signal that is fully on. */
    public static final int MAX_STRENGTH = 15;

    private final Computer computer;
    private final Map<Side, Integer> inputs = new HashMap<>();
    private final Map<Side, Integer> outputs = new HashMap<>();
    private final Map<Side, Integer> bundledInputs = new HashMap<>();
    private final Map<Side, Integer> bundledOutputs = new HashMap<>();

    Redstone(Computer computer) {
        this.computer = computer;
    }

    public synchronized int input(Side side) {
        return inputs.getOrDefault(side, 0);
    }

    public synchronized int output(Side side) {
        return outputs.getOrDefault(side, 0);
    }

    /** Returns the colours that are on in the bundled cable of a side, one bit for each. */
    public synchronized int bundledInput(Side side) {
        return bundledInputs.getOrDefault(side, 0);
    }

    public synchronized int bundledOutput(Side side) {
        return bundledOutputs.getOrDefault(side, 0);
    }

    /** Sets an input's strength, from 0 to 15. */
    public void setInput(Side side, int strength) {
        if (strength < 0 || strength > MAX_STRENGTH) {
            throw new IllegalArgumentException("a redstone signal is from 0 to 15, not " + strength);
        }
        changeInput(inputs, side, strength);
    }

    public void setBundledInput(Side side, int colours) {
        changeInput(bundledInputs, side, colours);
    }

    void setOutput(Side side, int strength) {
        if (change(outputs, side, strength)) {
            computer.outputsChanged();
        }
    }

    void setBundledOutput(Side side, int colours) {
        change(bundledOutputs, side, colours);
    }

    void powerOff() {
        synchronized (this) {
            outputs.clear();
            bundledOutputs.clear();
        }
        computer.outputsChanged();
    }

    private void changeInput(Map<Side, Integer> signals, Side side, int value) {
        if (change(signals, side, value) && computer.isOn()) {
            computer.queueEvent("redstone");
        }
    }

    private synchronized boolean change(Map<Side, Integer> signals, Side side, int value) {
        boolean changed = signals.getOrDefault(side, 0) != value;
        signals.put(side, value);
        return changed;
    }
}
