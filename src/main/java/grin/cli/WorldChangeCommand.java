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

/** A change that can also be made to many computers of a world. */
abstract class WorldChangeCommand extends ChangeCommand {
    @Mixin
    WorldOptions world = new WorldOptions();

    private final Set<String> found = ConcurrentHashMap.newKeySet();

    /** The installed packages that the command is about, of which a world's computer may have only some. */
    List<String> names() {
        return List.of();
    }

    boolean writes() {
        return !dryRun;
    }

    /** What holds a computer's result in the JSON for a world; null if the result is text. */
    @Nullable
    String jsonMember() {
        return null;
    }

    Report on(Grin grin) {
        return Report.of(describe(change(grin)));
    }

    @Override
    int run() {
        if (!world.areGiven(this)) {
            return on(grin()).print(this);
        }
        // Work in progress that is linked on some computer must not slip onto a whole server.
        LinkPolicy links = noLinks ? LinkPolicy.REFUSE : LinkPolicy.LEAVE;
        Fleet fleet =
                world.fleet(this, quota.quota == null, setup -> withFlags(setup).links(links));
        WorldReport report = new WorldReport(this, fleet, jsonMember());
        if (writes()) {
            fleet.change(this::onOneOfMany, report);
        } else {
            fleet.ask(this::onOneOfMany, report);
        }
        int code = report.print();
        List<String> nowhere = new ArrayList<>(names());
        nowhere.removeAll(found);
        if (code == 0 && !nowhere.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "None of these computers has " + Text.some(nowhere, 8)
                            + ". The list command shows what they have.");
        }
        return code;
    }

    private Report onOneOfMany(Grin grin) {
        try {
            return !names().isEmpty() && namesOn(grin).isEmpty() ? Report.of(List.of(nothingDone())) : on(grin);
        } catch (GrinException | WrongUsage e) {
            throw e;
        } catch (RuntimeException e) {
            // Whatever a player has left on one computer, the others go on.
            throw new GrinException(GrinException.Kind.IO, Main.describe(e, verbose), e);
        }
    }

    /** The names to act on. Of a world's computers, one that lacks a package has not failed. */
    final List<String> namesOn(Grin grin) {
        if (world.folder == null) {
            return names();
        }
        List<String> present = names().stream().filter(grin::has).toList();
        found.addAll(present);
        return present;
    }
}
