package grin.source;

import grin.archive.Tree;
import grin.model.GrinException;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's Lua for the sources, which know no Lua themselves. Methods may be called from several threads, and
 * report a failed script with a {@link GrinException}. Paths in a {@link Tree} that comes back are checked again.
 */
@API(status = API.Status.INTERNAL)
public interface Scripts {
    Scripts NONE = new Scripts() {};

    /** A source that an extension registered. Specs reach it as text, without their range. */
    interface Extension {
        /** Above 0, it is asked before the built-in sources; otherwise only about specs that they do not know. */
        int priority();

        boolean matches(String spec);

        /** Empty if the spec names one thing that has no versions. */
        List<String> versions(String spec);

        /** The files of one of those versions, or of the one thing. Versions are cached, so they must not change. */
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
