package grin.source;

import grin.archive.Bytes;
import grin.archive.Tree;
import grin.model.Download;
import grin.model.Manifest;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One version's files. They can be read until the {@link Sources} that gave them is closed.
 *
 * @param download as a lock records it: with its hash, and of the kind that its bytes proved to be
 * @param manifest {@link Manifest#EMPTY} if there is none; otherwise the tree holds it as {@code grin.json}
 * @param original the file as it was downloaded, which is what a mirror stores; null for a folder
 */
@API(status = API.Status.INTERNAL)
public record Fetched(
        Download download,
        Tree tree,
        Manifest manifest,
        @Nullable Bytes original) {}
