package grin.infer;

import org.apiguardian.api.API;

/**
 * A module or an API that a package's code loads, and that the package does not have.
 *
 * @param name as the code writes it
 * @param path the same as a clean path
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
        String file,
        boolean isRequired,
        boolean isCertain,
        boolean isCentral,
        boolean isPlugin) {
    /** Whether the package fails without it. */
    public boolean isFatal() {
        return isCertain && isCentral;
    }

    /** The first part of the name, by which an index tells what an entry provides. */
    public String root() {
        return FileNames.withoutLua(PathLocator.firstPart(path));
    }

    /** Whether the code names a place on the disk, which no other package can fill. */
    public boolean isFixedPath() {
        return isRequired ? name.startsWith("/") || name.startsWith(".") : name.contains("/");
    }
}
