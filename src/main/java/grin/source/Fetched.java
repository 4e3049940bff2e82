package grin.source;

import grin.archive.Bytes;
import grin.archive.Tree;
import grin.model.Download;
import grin.model.Manifest;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The result of fetching one version of a package: its verified files, its manifest, and what the lock should record
 * about the download. The files can be read until the {@link Sources} that returned them is closed.
 *
 * @param download the download with its hash filled in, and with the kind that its bytes turned out to be
 * @param manifest {@link Manifest#EMPTY} if the package has none; otherwise the tree holds it as {@code grin.json}
 * @param original the file as it was downloaded, which is what a mirror stores; null for a folder
 */
@API(status = API.Status.INTERNAL)
public record Fetched(
        Download download,
        Tree tree,
        Manifest manifest,
        @Nullable Bytes original) {}
