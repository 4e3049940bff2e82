package grin.model;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Says where a package comes from and which versions are acceptable, as in {@code user/repo@^1.2}. {@link #toString}
 * returns text that parses to an equal spec.
 *
 * @param target the repository, address, path or name, depending on the kind
 * @param ref the branch or commit of a repository
 * @param file the one file to take from a GitHub repository
 */
@API(status = API.Status.STABLE)
public record Spec(
        Kind kind,
        String target,
        Range range,
        @Nullable String ref,
        @Nullable String file) {

    /** The forms of a spec, each with what its target holds. */
    public enum Kind {
        /** {@code user/repo}. */
        GITHUB,
        /** An http or https address. */
        ADDRESS,
        /** A path on the host, written {@code file:PATH}. */
        HOST_PATH,
        /** A path as written. Once made absolute, it is on the computer's disk. */
        PATH,
        /** The address of a Git repository, written {@code git+URL}. */
        GIT,
        /** {@code PREFIX:rest}, whole: a paste, a gist, a URL rule or a Lua source. */
        PREFIXED,
        /** A name to look up in the indexes and static servers. */
        SHORT
    }

    public static Spec parse(String text) {
        return SpecParser.parse(text);
    }

    public static Spec of(Kind kind, String target) {
        return new Spec(kind, target, Range.ANY, null, null);
    }

    public static Spec of(PackageName repository) {
        return of(Kind.GITHUB, repository.toString());
    }

    public Spec withRange(Range newRange) {
        return new Spec(kind, target, newRange, ref, file);
    }

    /** The spec without its range, as a lock records it. */
    public Spec source() {
        return withRange(Range.ANY);
    }

    /** Whether this asks for a GitHub repository's releases, in which case any package of that name can satisfy it. */
    public boolean isByName() {
        return kind == Kind.GITHUB && ref == null;
    }

    public boolean isPath() {
        return kind == Kind.PATH || kind == Kind.HOST_PATH;
    }

    /** Whether this reads local files: a path, or a Git repository that is not behind an http address. */
    public boolean isLocal() {
        return isPath() || (kind == Kind.GIT && !target.startsWith("http://") && !target.startsWith("https://"));
    }

    /**
     * Resolves a path spec against a folder, which is an absolute path on the host or on the computer's disk. Any other
     * spec is returned unchanged.
     */
    public Spec inFolder(Spec folder) {
        if (folder.kind == Kind.HOST_PATH && isPath()) {
            String path = target.startsWith("~/") ? System.getProperty("user.home") + target.substring(1) : target;
            try {
                return of(
                        Kind.HOST_PATH,
                        Path.of(folder.target).resolve(path).normalize().toString());
            } catch (InvalidPathException e) {
                throw GrinException.invalid("\"" + target + "\" is not a path: " + e.getReason() + ".");
            }
        }
        if (kind != Kind.PATH) {
            return this;
        }
        String path = target.replace('\\', '/');
        Deque<String> names = new ArrayDeque<>();
        for (String name : Text.split(path.startsWith("/") ? path : folder.target + "/" + path, '/')) {
            if (name.equals("..")) {
                names.pollLast();
            } else if (!name.equals(".")) {
                names.add(name);
            }
        }
        return of(Kind.PATH, "/" + String.join("/", names));
    }

    /** Whether a range can be written after it. */
    public boolean takesRange() {
        return isByName() || kind == Kind.SHORT || kind == Kind.PREFIXED;
    }

    /** The repository of a GitHub spec. */
    public PackageName repository() {
        return PackageName.parse(target);
    }

    /** What stands before the colon of a prefixed spec. */
    public String prefix() {
        return target.substring(0, target.indexOf(':'));
    }

    /** What stands after the colon of a prefixed spec. */
    public String rest() {
        return target.substring(target.indexOf(':') + 1);
    }

    private String comparableTarget() {
        return kind == Kind.GITHUB || kind == Kind.SHORT ? target.toLowerCase(Locale.ROOT) : target;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Spec spec
                && kind == spec.kind
                && comparableTarget().equals(spec.comparableTarget())
                && range.equals(spec.range)
                && Objects.equals(ref, spec.ref)
                && Objects.equals(file, spec.file);
    }

    @Override
    public int hashCode() {
        return comparableTarget().hashCode() * 31 + range.hashCode();
    }

    @Override
    public String toString() {
        return (kind == Kind.HOST_PATH
                        ? (target.startsWith("//") ? "file://" : "file:")
                        : kind == Kind.GIT ? "git+" : "")
                + target
                + (ref == null ? "" : "#" + ref)
                + (file == null ? "" : ":" + file)
                + (range.isAny() ? "" : (range.isPin() ? "/" : "@") + range);
    }
}
