package grin.cli;

import grin.core.Grin;
import grin.core.LinkPolicy;
import grin.model.GrinException;
import grin.model.Text;
import grin.server.Fleet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/**
 * The base of the commands that change one computer or, with {@code --world}, many. A failure on one computer of a
 * world does not stop the others, and makes the exit code 1.
 */
abstract class WorldChangeCommand extends ChangeCommand {
    @Mixin
    WorldOptions world = new WorldOptions();

    private final Set<String> namesFound = ConcurrentHashMap.newKeySet();

    /** Returns the installed packages that the user named. Each computer of a world may have only some of them. */
    List<String> names() {
        return List.of();
    }

    /** Whether this run writes to the computers, so that a read-only or running world matters. */
    boolean writes() {
        return !dryRun;
    }

    /** Returns the JSON key for each computer's result when run on a world, or null if the output is text. */
    @Nullable
    String jsonMember() {
        return null;
    }

    CommandResult resultFor(Grin grin) {
        return CommandResult.of(describe(change(grin)));
    }

    @Override
    int run() {
        if (!world.targetsWorld(this)) {
            return resultFor(grin()).print(this);
        }
        // A linked working folder must not spread to a whole server, so links stay only where they already are.
        LinkPolicy links = noLinks ? LinkPolicy.REFUSE : LinkPolicy.LEAVE;
        Fleet fleet =
                world.fleet(this, quota.quota == null, setup -> withFlags(setup).links(links));
        WorldReport report = new WorldReport(this, fleet, jsonMember());
        if (writes()) {
            fleet.change(this::resultForWorldComputer, report);
        } else {
            fleet.query(this::resultForWorldComputer, report);
        }
        int exitCode = report.print();
        List<String> namesNotFound = new ArrayList<>(names());
        namesNotFound.removeAll(namesFound);
        if (exitCode == 0 && !namesNotFound.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "None of these computers has " + Text.joinAtMost(namesNotFound, 8)
                            + ". The list command shows what they have.");
        }
        return exitCode;
    }

    private CommandResult resultForWorldComputer(Grin grin) {
        try {
            return !names().isEmpty() && namesOn(grin).isEmpty()
                    ? CommandResult.of(List.of(noChangeMessage()))
                    : resultFor(grin);
        } catch (GrinException | UsageException e) {
            throw e;
        } catch (RuntimeException e) {
            // An unexpected failure on one computer must not stop the others.
            throw new GrinException(GrinException.Kind.IO, Main.describe(e, verbose), e);
        }
    }

    /** Returns the names to act on. In a world, packages that this computer lacks are skipped, and are no error. */
    final List<String> namesOn(Grin grin) {
        if (world.folder == null) {
            return names();
        }
        List<String> present = names().stream().filter(grin::has).toList();
        namesFound.addAll(present);
        return present;
    }
}
