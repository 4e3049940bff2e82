package grin.core;

import grin.model.PackageId;
import org.apiguardian.api.API;

/**
 * A file that is not as Grin installed it, as {@link Grin#verify} reports it.
 *
 * @param path the path from the package's top; it is empty if the whole folder is gone. For a file of Grin's own it
 *     is the path on the disk, with a leading slash
 * @param missing true if the file is gone, false if it was changed
 */
@API(status = API.Status.STABLE)
public record Problem(PackageId owner, String path, boolean missing) {}
