package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import picocli.CommandLine.Command;

@Command(
        description = {"Take back the last change.", "A second undo makes the change again."},
        footer = "  grin upgrade && grin undo")
final class UndoCommand extends ChangeCommand {
    @Override
    Change change(Grin grin) {
        return grin.undo();
    }

    @Override
    String nothingDone() {
        return verb("Restored", "restore") + "the earlier grin/grin.json and lock. The packages are the same.";
    }
}
