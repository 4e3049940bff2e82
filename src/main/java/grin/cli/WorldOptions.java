package grin.cli;

import grin.core.Setup;
import grin.model.GrinException;
import grin.model.Text;
import grin.server.Fleet;
import grin.server.Ids;
import grin.server.World;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.SortedSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags that choose computers of a world save: {@code --world} with {@code --id} or {@code --all}. A combination
 * that makes no sense is a usage error.
 */
final class WorldOptions {
    @Option(
            names = "--world",
            paramLabel = "DIR",
            order = 90,
            description = "A world save, or the data folder of CraftOS-PC or CCEmuX.")
    @Nullable
    String folder;

    @Option(
            names = "--id",
            paramLabel = "IDS",
            order = 91,
            description = "With --world: its computers, as in 0,3,10-19.")
    List<String> ids = new ArrayList<>();

    @Option(names = "--all", order = 92, description = "With --world: every computer that has a folder.")
    boolean all;

    /** Whether the command is for a world, and not for one computer's folder. */
    boolean targetsWorld(Subcommand command) {
        if (folder == null && (all || !ids.isEmpty())) {
            throw new Subcommand.UsageException(
                    (all ? "--all" : "--id") + " chooses computers, and needs --world DIR.");
        }
        if (folder != null && command.computer != null) {
            throw new Subcommand.UsageException("Give --world or --computer, not both.");
        }
        if (folder != null && all != ids.isEmpty()) {
            throw new Subcommand.UsageException(
                    "Choose the world's computers with --id or with --all" + (all ? ", not both." : "."));
        }
        return folder != null;
    }

    /**
     * Opens the world, and returns the chosen computers.
     *
     * @param needsQuota whether to take the quota from the world's configuration
     */
    Fleet fleet(Subcommand command, boolean needsQuota, UnaryOperator<Setup> flags) {
        SortedSet<Integer> named = all ? null : parseIds();
        World world = World.open(command.path(String.valueOf(folder)));
        if (named == null && world.idsWithoutFolder() > 0) {
            command.reporter()
                    .note("--all passes over " + Text.count(world.idsWithoutFolder(), "computer")
                            + " that never saved a file. --id reaches those too.");
        }
        OptionalLong quota = needsQuota ? world.quota() : OptionalLong.empty();
        return new Fleet(
                world,
                named == null ? world.ids() : named,
                setup -> {
                    quota.ifPresent(setup::quota);
                    return flags.apply(command.configured(setup));
                },
                command.reporter());
    }

    private SortedSet<Integer> parseIds() {
        try {
            return Ids.parse(String.join(",", ids));
        } catch (GrinException e) {
            throw new Subcommand.UsageException("--id: " + e.getMessage());
        }
    }
}
