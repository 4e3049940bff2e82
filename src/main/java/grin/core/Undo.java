package grin.core;

import grin.model.GrinException;
import grin.model.Locked;
import grin.store.Installed;
import grin.store.State;
import java.io.IOException;

/** Goes back to the requirements and the lock before the last change. */
final class Undo {
    private Undo() {}

    static State of(Road road) throws IOException {
        Installed installed = road.installed;
        State previous = installed.previous();
        if (previous == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "There is no change to undo.");
        }
        for (Locked entry : previous.lock().packages()) {
            String saved =
                    entry.download() == null || installed.has(entry.id()) ? null : installed.lastSaved(entry.id());
            if (saved != null) {
                road.listener().note(entry + " comes back as it was released. Your edits to it are in /" + saved + ".");
            }
        }
        return previous;
    }
}
