package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import picocli.CommandLine.Command;

/** {@code grin undo}: restores the packages that a computer had before its last change. */
@Command(
        description = {"Take back the last change.", "A second undo makes the change again."},
        footer = "  grin upgrade && grin undo")
final class UndoCommand extends ChangeCommand {
    @Override
    Change change(Grin grin) {
        return grin.undo();
    }

    @Override
    String noChangeMessage() {
        return verb("Restored", "restore") + "the earlier grin/grin.json and lock. The packages are the same.";
    }
}
