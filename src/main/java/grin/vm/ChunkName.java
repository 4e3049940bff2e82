package grin.vm;

import org.luaj.vm2.LuaString;

/** Shortens the name of a chunk for error messages and tracebacks, to the same lengths as the game does. */
final class ChunkName {
    // How much of a name the game keeps in messages, for each kind of name.
    private static final int MAX_LABEL_LENGTH = 29;
    private static final int MAX_FILE_NAME_LENGTH = 22;
    private static final int MAX_SOURCE_LENGTH = 13;

    private ChunkName() {}

    /** Like {@link #shorten}, but leaves the name of a file whole. */
    static String withWholePath(LuaString chunkName) {
        String name = Latin1.java(chunkName);
        return name.startsWith("@") ? name.substring(1) : shorten(chunkName);
    }

    /** {@code =name} keeps its start, {@code @file} its end, and anything else is quoted as source text. */
    static String shorten(LuaString chunkName) {
        String name = Latin1.java(chunkName);
        if (name.startsWith("=")) {
            return name.substring(1, Math.min(name.length(), 1 + MAX_LABEL_LENGTH));
        } else if (name.startsWith("@")) {
            return name.length() - 1 > MAX_FILE_NAME_LENGTH
                    ? "..." + name.substring(name.length() - MAX_FILE_NAME_LENGTH)
                    : name.substring(1);
        }
        int end = 0;
        while (end < Math.min(name.length(), MAX_SOURCE_LENGTH)
                && name.charAt(end) != '\n'
                && name.charAt(end) != '\r') {
            end++;
        }
        return "[string \"" + name.substring(0, end) + (end < name.length() ? "..." : "") + "\"]";
    }
}
