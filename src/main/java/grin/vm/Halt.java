package grin.vm;

import org.apiguardian.api.API;

/**
 * Thrown to unwind the Java stack of a VM that has been stopped. Lua cannot catch it, and native functions must not.
 */
@API(status = API.Status.INTERNAL)
public final class Halt extends Error {
    private static final long serialVersionUID = 1L;

    Halt(String reason) {
        super(reason, null, false, false);
    }
}
