package grin.net;

import grin.model.GrinException;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * Decides which hosts Grin may connect to, so that a package cannot make it reach the user's own network. Any public
 * address is allowed. A private or loopback address is allowed only if the user allowed its host. A policy is
 * immutable.
 */
@API(status = API.Status.STABLE)
public final class AddressPolicy {
    public static final AddressPolicy PUBLIC_ONLY = new AddressPolicy(Set.of());

    private static final byte[] NAT64 = {0, 0x64, (byte) 0xff, (byte) 0x9b, 0, 0, 0, 0, 0, 0, 0, 0};

    /** Each element is either a host, which allows every port, or a host and a port with a space between them. */
    private final Set<String> allowed;

    private AddressPolicy(Set<String> allowed) {
        this.allowed = allowed;
    }

    /** Also allows a {@code HOST} (on every port), a {@code HOST:PORT}, or the host and port of an address. */
    public AddressPolicy allowing(String host) {
        return allowing(List.of(host));
    }

    public AddressPolicy allowing(Collection<String> hosts) {
        Set<String> all = new HashSet<>(allowed);
        for (String host : hosts) {
            Origin origin = Origin.parse(host.strip());
            if (origin == null) {
                throw new GrinException(
                        GrinException.Kind.INVALID_INPUT,
                        "'" + host + "' is not a host. Write HOST or HOST:PORT, such as localhost:8080.");
            }
            all.add(origin.port() == Origin.ANY_PORT ? origin.host() : origin.host() + " " + origin.port());
        }
        return new AddressPolicy(all);
    }

    /** Whether the user allowed this host, whatever it resolves to. */
    public boolean allowsHost(String host, int port) {
        String name = host.toLowerCase(Locale.ROOT);
        return allowed.contains(name) || allowed.contains(name + " " + port);
    }

    /** The earlier name of {@link #allowsHost}. */
    public boolean names(String host, int port) {
        return allowsHost(host, port);
    }

    /** Whether an address is off the public internet, also where an IPv6 address only wraps an IPv4 one. */
    public static boolean isPrivate(InetAddress address) {
        byte[] bytes = address.getAddress();
        if (bytes.length == 4) {
            return isPrivateV4(bytes, 0);
        }
        boolean wrapsV4 = Arrays.equals(bytes, 0, 10, new byte[10], 0, 10) || Arrays.equals(bytes, 0, 12, NAT64, 0, 12);
        if (wrapsV4) {
            return isPrivateV4(bytes, 12);
        }
        boolean sixToFour = bytes[0] == 0x20 && bytes[1] == 0x02;
        if (sixToFour) {
            return isPrivateV4(bytes, 2);
        }
        boolean globalUnicast = (bytes[0] & 0xe0) == 0x20;
        return !globalUnicast;
    }

    private static boolean isPrivateV4(byte[] bytes, int at) {
        int second = bytes[at + 1] & 0xff;
        int first = bytes[at] & 0xff;
        return switch (first) {
            case 0, 10, 127 -> true;
            case 100 -> second >= 64 && second < 128;
            case 169 -> second == 254;
            case 172 -> second >= 16 && second < 32;
            case 192 -> second == 168 || (second == 0 && bytes[at + 2] == 0);
            default -> first >= 224;
        };
    }

    /**
     * Guesses whether a name that only the proxy can resolve is private. It is if it has no dot, has a local suffix, or
     * is a number in one of the unusual notations that resolvers accept.
     */
    static boolean looksLocal(String host) {
        String name = host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
        String last = name.substring(name.lastIndexOf('.') + 1);
        return last.isEmpty()
                || last.length() == name.length()
                || Character.isDigit(last.charAt(0))
                || Set.of("localhost", "localdomain", "local", "internal", "lan", "home", "arpa")
                        .contains(last);
    }
}
