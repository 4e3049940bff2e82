package grin.author;

import grin.core.Config;
import grin.core.Grin;
import grin.core.Project;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.model.Fields;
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

/**
 * An author's working folder, with its manifest and package name. The folder must exist. It need not have a manifest,
 * and this class never writes to it.
 */
@API(status = API.Status.INTERNAL)
public final class Workspace {
    /** The user part of the name of a package that has no GitHub repository. */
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

    /** Returns the default folder for archives, bundles and installers. */
    public Path outputFolder() {
        return folder.resolve("dist");
    }

    /**
     * Returns the name in the manifest, or else that of the GitHub origin, or else {@code local/} and the folder's
     * name.
     */
    public PackageName name() throws IOException {
        PackageName written = manifest.name();
        return written != null ? written : defaultName(folder);
    }

    static PackageName defaultName(Path folder) throws IOException {
        PackageName origin = GitCheckout.origin(folder);
        return origin != null ? origin : PackageName.derive(LOCAL, Objects.toString(folder.getFileName(), ""));
    }

    /** Returns the GitHub repository to publish to, or null if that is unknown. */
    @Nullable
    PackageName repository() throws IOException {
        PackageName name = name();
        return name.user().equals(LOCAL) ? GitCheckout.origin(folder) : name;
    }

    /** The files of the manifest's scripts, by name. */
    public Map<String, String> scripts() {
        return manifest.scripts();
    }

    /** Returns the scene file for the project's tests, relative to its folder, or null if it names none. */
    public @Nullable String scene() {
        try {
            return new Fields(manifest.toJson()).text("scene");
        } catch (GrinException e) {
            throw e.about(Manifest.FILE);
        }
    }

    /** The subfolder that is the package, as a clean path; empty for the whole folder. */
    String export() {
        String written = Objects.requireNonNullElse(manifest.selection().export(), "");
        return LetterCase.resolve(new FolderDisk(folder), "", GamePath.clean(written));
    }

    Lock runtimeLock(Grin grin, boolean frozen) {
        return hasManifest ? grin.runtimeLock(Project.at(folder), frozen) : Lock.EMPTY;
    }
}
