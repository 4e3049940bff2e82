package grin.infer;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A module or an API that a package's code loads, and that the package does not have.
 *
 * @param name as the code writes it
 * @param path the same as a clean path
 * @param libraryPath what a dependency would call it; null if it is loaded in a way that searches no package
 * @param file the file that loads it
 * @param isRequired whether that uses {@code require}, and not {@code os.loadAPI} or the like
 * @param isCertain false if the code may never load it, or can do without it
 * @param isCentral whether the package's main files or programs reach it, and not only some other part
 * @param isPlugin whether the file is only ever loaded along with all the others of its folder
 */
@API(status = API.Status.INTERNAL)
public record MissingModule(
        String name,
        String path,
        @Nullable String libraryPath,
        String file,
        boolean isRequired,
        boolean isCertain,
        boolean isCentral,
        boolean isPlugin) {
    /** Whether the package fails without it. */
    public boolean isFatal() {
        return isCertain && isCentral;
    }

    MissingModule inProgram(boolean isProgramCentral) {
        return new MissingModule(name, path, libraryPath, file, isRequired, isCertain, isProgramCentral, false);
    }

    /** The name by which an index tells what an entry provides; null if no package could provide it. */
    public @Nullable String root() {
        return libraryPath == null ? null : FileNames.root(libraryPath);
    }

    /** Whether the code names a place on the disk, which only one of the package's own dependencies can fill. */
    public boolean isFixedPath() {
        return libraryPath == null || !name.replace('.', '/').equals(libraryPath.replace('.', '/'));
    }
}
