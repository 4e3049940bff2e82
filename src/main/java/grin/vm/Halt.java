package grin.vm;

import org.apiguardian.api.API;

/** Unwinds the Java stack of a VM that was stopped. Lua cannot catch it, and native functions must let it pass. */
@API(status = API.Status.INTERNAL)
public final class Halt extends Error {
    private static final long serialVersionUID = 1L;

    Halt(String reason) {
        super(reason, null, false, false);
    }
}
