package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Locked;
import grin.store.Installed;
import grin.store.State;
import java.io.IOException;

/** The requirements stage of {@code undo}. It asks for the requirements and the lock from before the last change. */
final class UndoAction {
    private UndoAction() {}

    static ResolutionRequest request(Installed installed, Listener log) throws IOException {
        State previous = installed.previous();
        if (previous == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "There is no change to undo.");
        }
        for (Locked entry : previous.lock().packages()) {
            boolean isFetchedAgain = entry.download() != null && !installed.has(entry.id());
            String saved = isFetchedAgain ? installed.lastSaved(entry.id()) : null;
            if (saved != null) {
                log.note(entry + " comes back as it was released. Your edits to it are in /" + saved + ".");
            }
        }
        return ResolutionRequest.exactly(previous);
    }
}
