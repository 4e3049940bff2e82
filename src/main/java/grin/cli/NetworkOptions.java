package grin.cli;

import grin.core.Setup;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** What a command may reach. */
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
