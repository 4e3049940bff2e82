package grin.loose;

/** Lets the fuzzers fill in one line of a template without a project. */
public final class LuaTemplateLines {
    private LuaTemplateLines() {}

    /** Gives every placeholder the same value. */
    public static String fill(String line, String value) {
        return TemplateLanguage.LUA.fill(line, placeholder -> value);
    }
}
