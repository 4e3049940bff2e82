package grin.author;

import grin.model.Sha256;

/** A file to attach to a GitHub release, held in memory with its name. */
final class ReleaseAsset {
    final String name;
    final byte[] bytes;

    ReleaseAsset(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    String sha256() {
        return Sha256.of(bytes);
    }
}
