package grin.source;

import grin.archive.Tree;
import grin.model.GrinException;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The interface through which sources run the user's Lua: extensions that add a source, and the {@code before} and
 * {@code after} scripts of URL rules. It keeps this package free of any Lua interpreter. Methods may be called from
 * several threads, and report a failed script with a {@link GrinException}. The paths in a returned {@link Tree} are
 * checked before they are used.
 */
@API(status = API.Status.INTERNAL)
public interface Scripts {
    Scripts NONE = new Scripts() {};

    /** A source that an extension registered. Specs reach it as text, without their range. */
    interface Extension {
        /**
         * An extension with a priority above 0 overrides the built-in sources. Any other is asked only about specs that
         * they do not recognise.
         */
        int priority();

        boolean matches(String spec);

        /** Returns the versions on offer, or an empty list if the spec names something without versions. */
        List<String> versions(String spec);

        /**
         * Returns the files of a version, which is null if there are no versions. The files of a version are cached, so
         * they must never change.
         */
        Tree fetch(String spec, @Nullable String version);
    }

    /** Asked once for each {@link Sources}, when the first spec other than a path is looked up. */
    default List<Extension> extensions() {
        return List.of();
    }

    /** Runs a URL rule's {@code before} and returns the parts to go on with. A part {@code url} replaces the address. */
    default Map<String, String> before(String rule, String lua, Map<String, String> parts) {
        throw cannotRun(rule);
    }

    /** Runs a URL rule's {@code after} on the files that were fetched, and returns the files to install. */
    default Tree after(String rule, String lua, Map<String, String> parts, Tree files) {
        throw cannotRun(rule);
    }

    /** Called when the {@link Sources} is closed. */
    default void close() {}

    private static GrinException cannotRun(String rule) {
        return new GrinException(
                GrinException.Kind.SCRIPT,
                "the rule \"" + rule
                        + "\" has Lua to run, and scripts are off here. Turn them on, or change the rule.");
    }
}
