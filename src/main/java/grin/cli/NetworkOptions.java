package grin.cli;

import grin.core.Setup;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that decide whether a command may use the network, and which private hosts it may contact. */
final class NetworkOptions {
    @Option(names = "--offline", order = 60, description = "Make no request: use only the cache and local paths.")
    boolean offline;

    @Option(
            names = "--allow-host",
            paramLabel = "HOST:PORT",
            order = 61,
            description = "Let packages reach this private or loopback host.")
    List<String> allowedHosts = new ArrayList<>();

    Setup applyTo(Setup setup) {
        return setup.offline(offline).allowHosts(allowedHosts);
    }
}
