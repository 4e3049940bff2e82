package grin.disk;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Merges several disks into one read-only disk, as the game merges datapacks with the ROM. If several have the same
 * file, the last one in the list supplies it.
 */
@API(status = API.Status.INTERNAL)
public final class OverlayDisk extends ReadOnlyDisk {
    private final List<Disk> layers;

    public OverlayDisk(List<Disk> layers) {
        this.layers = List.copyOf(layers);
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        for (int i = layers.size() - 1; i >= 0; i--) {
            Stat stat = layers.get(i).stat(path);
            if (stat != null) {
                return stat;
            }
        }
        return null;
    }

    @Override
    public List<String> list(String path) throws IOException {
        if (!isFolder(path)) {
            throw new NoSuchFileException(path);
        }
        SortedSet<String> names = new TreeSet<>();
        for (Disk layer : layers) {
            if (layer.isFolder(path)) {
                names.addAll(layer.list(path));
            }
        }
        return new ArrayList<>(names);
    }

    @Override
    protected SeekableByteChannel open(String path) throws IOException {
        for (int i = layers.size() - 1; i >= 0; i--) {
            if (layers.get(i).exists(path)) {
                return layers.get(i).open(path, Mode.READ);
            }
        }
        throw new NoSuchFileException(path);
    }
}
