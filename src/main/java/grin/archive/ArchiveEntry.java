package grin.archive;

/**
 * A file in an archive, under a name that has not yet been checked and may be unsafe to write.
 *
 * @param isRegularFile false for a link or a device
 */
record ArchiveEntry(String name, long size, boolean isRegularFile, Contents contents) {
    ArchiveEntry withName(String newName) {
        return new ArchiveEntry(newName, size, isRegularFile, contents);
    }
}
