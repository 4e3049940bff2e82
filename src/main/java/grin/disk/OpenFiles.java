package grin.disk;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The files that one computer has open. As in the game, one that a program has lost is closed once collected. */
final class OpenFiles {
    private static final int MOST = 128;

    private record Entry(WeakReference<OpenFile> user, SeekableByteChannel channel) {}

    private final List<Entry> entries = new ArrayList<>();

    void checkRoom() throws IOException {
        for (Iterator<Entry> each = entries.iterator(); each.hasNext(); ) {
            Entry entry = each.next();
            if (entry.user.get() == null || !entry.channel.isOpen()) {
                each.remove();
                entry.channel.close();
            }
        }
        if (entries.size() >= MOST) {
            throw new GameFileException("Too many files already open");
        }
    }

    OpenFile add(SeekableByteChannel channel, Drive drive, boolean appending) {
        OpenFile file = new OpenFile(channel, drive, appending);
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
