package grin.author;

import grin.disk.GamePath;
import grin.disk.ReadOnlyDisk;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A working folder as Lua may see it. Dependencies run on the same computer, so local configuration is not there. */
final class SourceView extends ReadOnlyDisk {
    private final LocalFiles local;

    SourceView(LocalFiles local) {
        this.local = local;
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        return LocalFiles.isHidden(path) || local.isGrins(path)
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
