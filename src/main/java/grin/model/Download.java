package grin.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Records how to download one version of a package again, and the hash that proves the result is the same. It is the
 * part of a lock entry that makes an install repeatable.
 *
 * @param url the address; null if the source needs none, as for a local path
 * @param apiUrl the address to try with a token if {@code url} answers 404
 * @param file the name that a single file is saved under
 * @param commit the commit or revision, for a source that has them
 * @param sha256 the hash; null until it is known
 * @param fileMap where each file is, for a package that is not one download
 */
@API(status = API.Status.STABLE)
public record Download(
        Kind kind,
        @Nullable String url,
        @Nullable String apiUrl,
        @Nullable String file,
        @Nullable String commit,
        @Nullable String sha256,
        @Nullable FileMap fileMap) {

    /** A download of one file or one archive. */
    public Download(
            Kind kind,
            @Nullable String url,
            @Nullable String apiUrl,
            @Nullable String file,
            @Nullable String commit,
            @Nullable String sha256) {
        this(kind, url, apiUrl, file, commit, sha256, null);
    }

    /** What is downloaded, which decides what the hash covers. */
    public enum Kind {
        /** An archive, hashed as downloaded. */
        ASSET,
        /** One file, hashed as downloaded. */
        FILE,
        /** One file, with CRLF turned to LF before it is hashed and saved. */
        TEXT,
        /** An archive that a server generates, hashed by its files. */
        SOURCE,
        /** A local folder, hashed by its files. */
        FOLDER;

        /** Whether the hash covers the selected files, instead of the downloaded bytes. */
        public boolean hashesFiles() {
            return this == SOURCE || this == FOLDER;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Download of(Kind kind, @Nullable String url) {
        return new Download(kind, url, null, null, null, null);
    }

    public Download withSha256(@Nullable String hash) {
        return new Download(kind, url, apiUrl, file, commit, hash, fileMap);
    }

    /** The download among a lock entry's fields, or null if they have no {@code kind}. */
    @API(status = API.Status.INTERNAL)
    public static @Nullable Download read(Fields fields) {
        String kind = fields.text("kind");
        String hash = fields.text("sha256");
        if (kind == null) {
            return null;
        }
        for (Kind known : Kind.values()) {
            if (known.toString().equals(kind)) {
                return new Download(
                        known,
                        fields.text("url"),
                        fields.text("apiUrl"),
                        fields.text("file"),
                        fields.text("commit"),
                        hash == null ? null : Sha256.parse(hash),
                        FileMap.readFrom(fields));
            }
        }
        throw GrinException.invalid("\"" + kind + "\" is not a kind of download.");
    }

    @API(status = API.Status.INTERNAL)
    public void writeTo(Fields fields) {
        fields.put("kind", kind.toString())
                .put("url", url)
                .put("apiUrl", apiUrl)
                .put("file", file)
                .put("commit", commit)
                .put("sha256", sha256);
        if (fileMap != null) {
            fields.json().set("fileMap", fileMap.toJson());
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Download that && components().equals(that.components());
    }

    @Override
    public int hashCode() {
        return components().hashCode();
    }

    private List<@Nullable Object> components() {
        return Arrays.asList(kind, url, apiUrl, file, commit, sha256, fileMap);
    }
}
