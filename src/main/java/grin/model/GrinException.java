package grin.model;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The exception for every failure that a user can act on. Its message names the package or file, the cause and the next
 * step, and can be shown as it is. Code that reacts to a failure should test its {@link Kind}, never its wording.
 */
@API(status = API.Status.STABLE)
public final class GrinException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What went wrong, for callers that react differently to different failures. */
    public enum Kind {
        /** A spec, range, manifest, lock or setting that cannot be read. */
        INVALID_INPUT,
        /** No such repository, release, file or installed package. */
        NOT_FOUND,
        /** A server could not be reached or answered with an error, or the network is needed while offline. */
        NETWORK,
        /** GitHub's request limit is used up. */
        RATE_LIMITED,
        /** An archive that is damaged, or is no archive. */
        BAD_ARCHIVE,
        /** A download differs from the hash that it was pinned to. */
        HASH_MISMATCH,
        /** Something that the trust rules forbid: an escaping path, a private address, a host path. */
        REFUSED,
        /** One of the {@link Limits} was passed. */
        LIMIT,
        /** The change does not fit on the computer's disk. */
        NO_SPACE,
        /** The change contradicts what is there: a package is still needed, or needs another host. */
        CONFLICT,
        /** A hook or an extension failed. */
        SCRIPT,
        /** A file could not be read or written. */
        IO
    }

    private final Kind kind;

    public GrinException(Kind kind, String message) {
        this(kind, message, null);
    }

    public GrinException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    /** Such a message quotes the input, so it is made one line: no part of the input can pass for a line of Grin's. */
    public static GrinException invalid(String message) {
        return new GrinException(Kind.INVALID_INPUT, Text.oneLine(message));
    }

    public Kind kind() {
        return kind;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    /**
     * Returns this failure with the package or file that it concerns in front of the message, unless it is already
     * there.
     */
    public GrinException about(Object subject) {
        boolean named = getMessage().startsWith(subject + " ") || getMessage().startsWith(subject + ": ");
        return named ? this : new GrinException(kind, subject + ": " + getMessage(), this);
    }
}
