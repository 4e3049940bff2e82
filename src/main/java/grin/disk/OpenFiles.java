package grin.disk;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Tracks the files that one computer has open, and enforces the game's limit on their number. As in the game, a file
 * that a program no longer refers to is closed once it has been garbage-collected.
 */
final class OpenFiles {
    private static final int MAX_OPEN_FILES = 128;

    private record Entry(WeakReference<QuotaChannel> handle, SeekableByteChannel channel) {}

    private final List<Entry> entries = new ArrayList<>();

    void checkLimit() throws IOException {
        for (Iterator<Entry> each = entries.iterator(); each.hasNext(); ) {
            Entry entry = each.next();
            if (entry.handle.get() == null || !entry.channel.isOpen()) {
                each.remove();
                entry.channel.close();
            }
        }
        if (entries.size() >= MAX_OPEN_FILES) {
            throw new GameFileException("Too many files already open");
        }
    }

    QuotaChannel add(SeekableByteChannel channel, Mount mount, boolean appending) {
        QuotaChannel file = new QuotaChannel(channel, mount, appending);
        entries.add(new Entry(new WeakReference<>(file), channel));
        return file;
    }

    void closeAll() {
        for (Entry entry : entries) {
            try {
                entry.channel.close();
            } catch (IOException ignored) {
                // Writes are not buffered, so nothing is lost, and the program that could be told is gone.
            }
        }
        entries.clear();
    }
}
