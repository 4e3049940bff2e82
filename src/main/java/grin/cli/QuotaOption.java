package grin.cli;

import grin.core.Config;
import grin.core.Setup;
import grin.model.GrinException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The {@code --quota} flag, which overrides the configured size of the computer's disk. A bad value is a usage error.
 */
final class QuotaOption {
    @Option(
            names = "--quota",
            paramLabel = "BYTES|none",
            order = 62,
            description = "The size of the computer's disk. Default: 1,000,000.")
    @Nullable
    String quota;

    Setup applyTo(Setup setup) {
        try {
            return quota == null ? setup : setup.quota(Config.parseSize(quota, "--quota"));
        } catch (GrinException e) {
            throw new Subcommand.UsageException(e.getMessage());
        }
    }
}
