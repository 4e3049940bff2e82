package grin.archive;

/**
 * A file in an archive, before any rule was applied to its name.
 *
 * @param plain false for a link or a device
 */
record Entry(String name, long size, boolean plain, Contents contents) {
    Entry named(String newName) {
        return new Entry(newName, size, plain, contents);
    }
}
