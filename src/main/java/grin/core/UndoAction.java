package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Text;
import grin.store.Installed;
import grin.store.State;
import grin.store.UndoRecord;
import java.io.IOException;

/** The requirements stage of {@code undo}. It asks for the requirements and the lock from before the last change. */
final class UndoAction {
    private UndoAction() {}

    static ResolutionRequest request(Installed installed, Listener log) throws IOException {
        UndoRecord record = installed.undoRecord();
        if (record == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "There is no change to undo.");
        }
        State previous = record.state();
        if (!record.repeated().isEmpty()) {
            String limit = "The last change ran the installer of " + Text.joinAtMost(record.repeated(), 12)
                    + ". Only remove takes that back, since Grin keeps no files of an earlier run.";
            if (LockFile.toJson(previous.lock())
                    .equals(LockFile.toJson(installed.state().lock()))) {
                throw new GrinException(GrinException.Kind.REFUSED, limit);
            }
            if (previous.lock().packages().stream().anyMatch(entry -> staysAsItIs(entry, record, installed))) {
                log.warning(limit);
            }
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

    /** An installer that ran with other arguments is taken back, by running its earlier line. */
    private static boolean staysAsItIs(Locked earlier, UndoRecord record, Installed installed) {
        Locked now = installed.state().lock().get(earlier.id());
        return record.repeated().contains(earlier.id().toString())
                && now != null
                && now.source().equals(earlier.source());
    }
}
