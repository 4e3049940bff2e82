package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Args;
import grin.vm.Native;
import grin.vm.Table;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements the functions of Lua's {@code os} API that concern the computer itself: its id and label, queueing events,
 * shutting down and rebooting. The clocks and timers are added by {@link TimeApi}.
 */
final class OsApi {
    private static final int MAX_LABEL_LENGTH = 32;

    /** The power state that a program has asked for. It takes effect when the program next yields. */
    enum Power {
        ON,
        SHUT_DOWN,
        REBOOT
    }

    private OsApi() {}

    static Table of(int id, EventQueue events, AtomicReference<@Nullable String> label, Consumer<Power> power) {
        Native.Body getId = args -> JavaToLua.of(id);
        Native.Body getLabel = args -> label.get() == null ? NONE : JavaToLua.of(label.get());
        return new Table()
                .define("getComputerID", getId)
                .define("computerID", getId)
                .define("getComputerLabel", getLabel)
                .define("computerLabel", getLabel)
                .define("setComputerLabel", args -> {
                    label.set(args.has(1) ? printable(args.string(1)) : null);
                    return NONE;
                })
                .define("queueEvent", args -> {
                    events.add(event(args));
                    return NONE;
                })
                .define("shutdown", args -> {
                    power.accept(Power.SHUT_DOWN);
                    return NONE;
                })
                .define("reboot", args -> {
                    power.accept(Power.REBOOT);
                    return NONE;
                });
    }

    private static Varargs event(Args args) {
        return LuaValue.varargsOf(
                args.bytes(1), EventValueCopier.copyAll(args.all().subargs(2)));
    }

    static String printable(String label) {
        char[] kept =
                label.substring(0, Math.min(MAX_LABEL_LENGTH, label.length())).toCharArray();
        for (int i = 0; i < kept.length; i++) {
            if (kept[i] < ' ' || (kept[i] > '~' && kept[i] <= 160) || kept[i] == 173) {
                kept[i] = '?';
            }
        }
        return new String(kept);
    }
}
