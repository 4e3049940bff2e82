package grin.author;

import grin.core.Config;
import grin.core.Grin;
import grin.core.Project;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Manifest;
import grin.model.PackageName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** An author's working folder. It need not have a manifest. */
@API(status = API.Status.INTERNAL)
public final class Workspace {
    /** The user of a package that is on no GitHub repository. */
    static final String LOCAL = "local";

    final Config config;
    final Manifest manifest;
    private final Path folder;
    private final boolean hasManifest;

    public Workspace(Path path, Config config) {
        this.folder = path.toAbsolutePath().normalize();
        this.config = config;
        if (!Files.isDirectory(folder)) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "There is no folder " + folder + ". Check the path.");
        }
        hasManifest = Files.isRegularFile(folder.resolve(Manifest.FILE));
        manifest = hasManifest ? Project.at(folder).manifest(config.limits()) : Manifest.EMPTY;
    }

    public Path folder() {
        return folder;
    }

    /** Where what is made from it goes, unless the user says otherwise. */
    public Path outputFolder() {
        return folder.resolve("dist");
    }

    /** The manifest's name, else that of its repository on GitHub, else {@code local/} and the folder's. */
    public PackageName name() throws IOException {
        PackageName written = manifest.name();
        return written != null ? written : usualName(folder);
    }

    static PackageName usualName(Path folder) throws IOException {
        PackageName origin = Checkout.origin(folder);
        return origin != null ? origin : PackageName.derive(LOCAL, Objects.toString(folder.getFileName(), ""));
    }

    /** The GitHub repository that it is published to, if that can be told. */
    @Nullable
    PackageName repository() throws IOException {
        PackageName name = name();
        return name.user().equals(LOCAL) ? Checkout.origin(folder) : name;
    }

    /** The files of the manifest's scripts, by name. */
    public Map<String, String> scripts() {
        return manifest.scripts();
    }

    /** The subfolder that is the package, as a clean path; empty for the whole folder. */
    String export() {
        return GamePath.clean(Objects.requireNonNullElse(manifest.selection().export(), ""));
    }

    Lock runtimeLock(Grin grin, boolean frozen) {
        return hasManifest ? grin.runtimeLock(Project.at(folder), frozen) : Lock.EMPTY;
    }
}
