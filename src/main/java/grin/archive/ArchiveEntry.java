package grin.archive;

/**
 * A file in an archive, under a name that has not yet been checked and may be unsafe to write.
 *
 * @param contents for a symbolic link, the path that it leads to
 */
record ArchiveEntry(String name, long size, Type type, Contents contents) {
    enum Type {
        FILE,
        SYMBOLIC_LINK,
        DEVICE
    }

    static ArchiveEntry file(String name, long size, Contents contents) {
        return new ArchiveEntry(name, size, Type.FILE, contents);
    }

    ArchiveEntry withName(String newName) {
        return new ArchiveEntry(newName, size, type, contents);
    }
}
