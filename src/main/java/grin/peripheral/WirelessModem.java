package grin.peripheral;

import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * A wireless modem. It reaches 64 blocks, and above a height of 96 more, up to 384 at the top of the world. Of two
 * modems, the one with the longer range counts. An ender modem has no limit.
 */
@API(status = API.Status.INTERNAL)
public final class WirelessModem extends Modem {
    private static final int LOW_RANGE = 64;
    private static final int HIGH_RANGE = 384;
    private static final int RANGE_GROWS_ABOVE = 96;

    private final boolean ender;

    public WirelessModem(ModemNetwork network, Supplier<Position> position, boolean ender) {
        super(List.of("modem"), network, position);
        this.ender = ender;
        table.define("isWireless", (caller, args) -> true);
    }

    @Override
    boolean reaches(Modem other) {
        return other instanceof WirelessModem receiver && distanceTo(other) <= Math.max(range(), receiver.range());
    }

    private double range() {
        double height = Math.max(0, position.get().y() - RANGE_GROWS_ABOVE);
        return ender
                ? Double.POSITIVE_INFINITY
                : LOW_RANGE + (HIGH_RANGE - LOW_RANGE) * height / (Position.HIGHEST - RANGE_GROWS_ABOVE);
    }
}
