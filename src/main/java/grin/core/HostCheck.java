package grin.core;

import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Version;
import java.util.List;

/** Refuses a package whose manifest's {@code runtimes} do not include the host that Grin's emulator imitates. */
final class HostCheck {
    private static final String HOST = "cc-tweaked";
    private static final Version HOST_VERSION = new Version("1.113.1");

    private HostCheck() {}

    /** A package that names no host runs on any. */
    static void require(Locked entry, List<Manifest.Host> hosts) {
        for (Manifest.Host host : hosts) {
            if (host.name().equalsIgnoreCase(HOST) && host.range().allows(HOST_VERSION)) {
                return;
            }
        }
        if (!hosts.isEmpty()) {
            List<String> names = hosts.stream().map(Object::toString).toList();
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    entry + " runs on " + String.join(" or ", names) + ", and this computer is " + HOST + " "
                            + HOST_VERSION + ". Try another version of it, with @RANGE.");
        }
    }
}
