package grin.core;

import grin.model.Listener;
import grin.model.Text;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Collects the notes and warnings of one command for its result, and passes them on to the caller's listener. A message
 * that is repeated is passed on only once. Each is made one line, since it may quote what a package's author wrote. It
 * may be used from several threads.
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
        String line = Text.oneLine(text);
        if (notes.add(line)) {
            listener.note(line);
        }
    }

    @Override
    public synchronized void warning(String text) {
        String line = Text.oneLine(text);
        if (warnings.add(line)) {
            listener.warning(line);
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
