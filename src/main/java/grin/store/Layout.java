package grin.store;

import grin.disk.GamePath;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Text;
import org.apiguardian.api.API;

/**
 * The paths of Grin's own files and folders on a computer's disk. This is unrelated to how the files inside a package
 * are arranged. docs/reference/formats.md describes each path.
 *
 * @param folder Grin's top folder, as a clean path
 * @param change the folder that holds the staged files and journals of a change in progress
 */
@API(status = API.Status.INTERNAL)
public record Layout(String folder, String change) {
    public static final Layout DEFAULT = new Layout("grin");

    public Layout(String folder) {
        this(folder, GamePath.child(folder, ".change"));
    }

    private String path(String name) {
        return GamePath.child(folder, name);
    }

    public String manifest() {
        return path(Manifest.FILE);
    }

    public String lock() {
        return path(LockFile.NAME);
    }

    public String undo() {
        return path("undo.json");
    }

    public String packages() {
        return path("packages");
    }

    public String repository(PackageName name) {
        return packages() + "/" + name;
    }

    public String releases(PackageName name) {
        return repository(name) + "/releases.json";
    }

    /** Returns the folder that holds one version of a package. */
    public String root(PackageId id) {
        return packages() + "/" + id;
    }

    /** Returns the folder that a package's files start from: its own, or the one that {@code --at} named. */
    public String top(Locked entry) {
        String at = entry.at();
        return at == null ? root(entry.id()) : GamePath.clean(Text.asBytes(at));
    }

    /** Returns the folder that holds a package's {@link PlacedRecord} and the files that it displaced. */
    public String placed(PackageId id) {
        return repository(id.name()) + "/.placed-" + id.folder();
    }

    String checksums(PackageId id) {
        return root(id) + ".sums";
    }

    /** Returns the nth folder, counting from 1, for the user's files rescued from a package. */
    String saved(PackageId id, int nth) {
        return path("saved/" + id + (nth == 1 ? "" : "-" + nth));
    }
}
