package grin.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.model.GrinException;
import grin.model.Sha256;
import grin.model.Spec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The host paths and addresses that the user has named for a computer. Programs can rewrite the computer's own
 * {@code grin.json} and lock, so those prove nothing, and this record is kept in Grin's home.
 */
final class TrustRecord {
    private final Home home;
    private final @Nullable Path computer;
    private final Set<String> named = new TreeSet<>();
    private @Nullable Set<String> recorded;

    /** If the computer has no folder on the host, the record lasts only for this command. */
    TrustRecord(Home home, @Nullable Path computer) {
        this.home = home;
        this.computer = computer;
    }

    /** Whether a spec could reach the host's files or a private address, and so depends on who named it. */
    static boolean needsTrust(Spec spec) {
        return spec.kind() == Spec.Kind.HOST_PATH || spec.kind() == Spec.Kind.ADDRESS || spec.kind() == Spec.Kind.GIT;
    }

    synchronized void add(Spec spec) {
        if (needsTrust(spec)) {
            named.add(spec.source().toString());
        }
    }

    synchronized boolean contains(Spec spec) {
        String source = spec.source().toString();
        try {
            return needsTrust(spec) && (named.contains(source) || recorded().contains(source));
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Refuses to make a package of the folder that holds the token, even if the user named it. */
    void checkApartFromHome(Spec spec) {
        if (spec.isLocal() && needsTrust(spec)) {
            try {
                home.checkApartFrom(Path.of(spec.target().replaceFirst("^file://", "")));
            } catch (InvalidPathException e) {
                throw GrinException.invalid("\"" + spec.target() + "\" is not a path: " + e.getReason() + ".");
            }
        }
    }

    /** Writes what this command added to Grin's home, for later commands. */
    synchronized void save() throws IOException {
        if (computer != null && !named.isEmpty() && recorded().addAll(named)) {
            Path file = file(computer);
            Files.createDirectories(file.getParent());
            Files.write(file, recorded());
        }
    }

    private Set<String> recorded() throws IOException {
        if (recorded == null) {
            recorded = new TreeSet<>();
            if (computer != null && Files.exists(file(computer))) {
                recorded.addAll(Files.readAllLines(file(computer)));
            }
        }
        return recorded;
    }

    private Path file(Path folder) {
        return home.data().resolve("named").resolve(Sha256.of(folder.toString().getBytes(UTF_8)));
    }
}
