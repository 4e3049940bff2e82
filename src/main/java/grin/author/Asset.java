package grin.author;

import grin.model.Sha256;

/** A file that is made for a release. */
final class Asset {
    final String name;
    final byte[] bytes;

    Asset(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    String sha256() {
        return Sha256.of(bytes);
    }
}
