package grin.core;

import grin.model.Listener;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Collects the notes and warnings of one command for its result, and passes them on to the caller's listener. A message
 * that is repeated is passed on only once. It may be used from several threads.
 */
final class MessageLog implements Listener {
    private final Listener listener;
    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    MessageLog(Listener listener) {
        this.listener = listener;
    }

    @Override
    public synchronized void note(String text) {
        if (notes.add(text)) {
            listener.note(text);
        }
    }

    @Override
    public synchronized void warning(String text) {
        if (warnings.add(text)) {
            listener.warning(text);
        }
    }

    @Override
    public void downloading(String what, long bytes, long total) {
        listener.downloading(what, bytes, total);
    }

    @Override
    public void downloaded(String what) {
        listener.downloaded(what);
    }

    synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }
}
