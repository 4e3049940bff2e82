package grin.infer;

/**
 * A string in a package's code that could be a path or the name of a module.
 *
 * @param use what the code does with it
 * @param isPrefix whether the code joins more text to its end
 * @param namesFolder whether its line has a word such as "dir" or "root" before it
 * @param position where it starts in the file
 */
record Literal(String text, Use use, boolean isPrefix, boolean namesFolder, int position) {
    /** The kind of call that a literal is the first argument of. */
    enum Use {
        REQUIRE,
        /** It is loaded by {@code os.loadAPI}. */
        API,
        /** It is loaded by {@code dofile} or {@code loadfile}. */
        LOAD,
        /** It is run by the shell. */
        RUN,
        /** It goes to another function that takes a path, such as {@code fs.open}. */
        FILE,
        /** It is given to {@code require} inside {@code pcall}, so the code can do without it. */
        OPTIONAL_REQUIRE,
        OTHER
    }

    boolean isModule() {
        return use == Use.REQUIRE || use == Use.OPTIONAL_REQUIRE;
    }

    /** Whether it names code, so that {@code .lua} may be missing from its end. */
    boolean namesCode() {
        return use != Use.FILE && use != Use.OTHER;
    }

    /** Whether the code fails if there is no such file. */
    boolean isNeeded() {
        return use == Use.REQUIRE || use == Use.API || use == Use.LOAD;
    }
}
