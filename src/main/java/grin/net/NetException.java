package grin.net;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reports that a request did not get a complete response. A response with an error status does not cause one. */
@API(status = API.Status.INTERNAL)
public final class NetException extends IOException {
    private static final long serialVersionUID = 1L;

    /** The cause of the failure, for callers that write their own messages. */
    public enum Reason {
        MALFORMED,
        /** The {@link AddressPolicy} forbids the address, or one that it redirects to. */
        REFUSED,
        UNKNOWN_HOST,
        NO_CONNECTION,
        INSECURE,
        TIMED_OUT,
        /** The connection broke, or the answer was not HTTP. */
        CUT_SHORT,
        TOO_LARGE,
        TOO_MANY_REDIRECTS
    }

    private final Reason reason;

    NetException(Reason reason, String message) {
        this(reason, message, null);
    }

    private NetException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }

    static NetException of(Throwable failure, String host) {
        if (failure instanceof NetException known) {
            return known;
        }
        if (failure instanceof UnknownHostException) {
            return failure.getCause() instanceof NetException refusal
                    ? refusal
                    : new NetException(Reason.UNKNOWN_HOST, "the host " + host + " was not found", failure);
        }
        if (failure instanceof InterruptedIOException) {
            return new NetException(Reason.TIMED_OUT, host + " did not answer in time", failure);
        }
        if (failure instanceof ConnectException || failure instanceof NoRouteToHostException) {
            return new NetException(Reason.NO_CONNECTION, "could not connect to " + host, failure);
        }
        if (failure instanceof SSLHandshakeException || failure instanceof SSLPeerUnverifiedException) {
            return new NetException(
                    Reason.INSECURE, "no secure connection to " + host + " (" + failure.getMessage() + ")", failure);
        }
        return new NetException(
                Reason.CUT_SHORT, "the answer from " + host + " stopped short (" + failure.getMessage() + ")", failure);
    }
}
