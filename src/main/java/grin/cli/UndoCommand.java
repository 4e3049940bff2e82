package grin.cli;

import grin.core.Change;
import grin.core.Failures;
import grin.core.Grin;
import grin.model.GrinException;
import grin.store.Layout;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code grin undo}: restores the packages that one computer, or each of many, had before its last change. */
@Command(
        description = {"Take back the last change.", "A second undo makes the change again."},
        footer = {"  grin upgrade && grin undo", "  grin undo --world ./world --id 0-9"})
final class UndoCommand extends WorldChangeCommand {
    private volatile boolean hasFoundChange;

    @Override
    int run() {
        int exitCode = super.run();
        if (exitCode == 0 && !hasFoundChange) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "None of these computers has a change to undo.");
        }
        return exitCode;
    }

    @Override
    CommandResult resultFor(Grin grin) {
        if (world.folder != null && !hasUndoRecord(grin)) {
            return CommandResult.of(List.of("There is no change to undo."));
        }
        hasFoundChange = true;
        return super.resultFor(grin);
    }

    /** A change that was cut short writes its record when it is finished, which an undo does first. */
    private static boolean hasUndoRecord(Grin grin) {
        try {
            return grin.disk().exists(Layout.DEFAULT.undo()) || grin.disk().exists(Layout.DEFAULT.change());
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    @Override
    Change change(Grin grin) {
        return grin.undo();
    }

    @Override
    String noChangeMessage() {
        return verb("Restored", "restore") + "the earlier grin/grin.json and lock. The packages are the same.";
    }
}
