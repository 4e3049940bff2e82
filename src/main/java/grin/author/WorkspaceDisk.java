package grin.author;

import grin.disk.GamePath;
import grin.disk.ReadOnlyDisk;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A read-only view of a working folder, to mount on an emulated computer. Dependencies run on that computer too, so
 * hidden files and Grin's own data, which may hold secrets, are left out.
 */
final class WorkspaceDisk extends ReadOnlyDisk {
    private final LocalFileFilter local;

    WorkspaceDisk(LocalFileFilter local) {
        this.local = local;
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        return LocalFileFilter.isHidden(path) || local.isGrinData(path)
                ? null
                : local.disk().stat(path);
    }

    @Override
    public List<String> list(String path) throws IOException {
        List<String> names = new ArrayList<>();
        for (String name : local.disk().list(path)) {
            if (exists(GamePath.child(path, name))) {
                names.add(name);
            }
        }
        return names;
    }

    @Override
    protected SeekableByteChannel open(String path) throws IOException {
        if (!exists(path)) {
            throw new NoSuchFileException(path);
        }
        return local.disk().open(path, Mode.READ);
    }
}
