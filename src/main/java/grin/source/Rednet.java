package grin.source;

import grin.archive.Tree;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A running computer's way to the servers named {@code rednet:NAME}. The protocol is written once, in Lua, so this only
 * passes questions to {@code lua-api/lib/rednet/mirror.lua}. Any thread may call it, and waits for the answer.
 */
@API(status = API.Status.INTERNAL)
public interface Rednet {
    /**
     * A server's installed package, which has been held to the hashes of the request.
     *
     * @param description JSON with the download's hash and what the server worked out about it
     * @param files their paths have not been checked
     */
    record PackageCopy(String description, Tree files) {}

    /** Reads an index or a list of releases, or returns null if the server has none at this path. */
    @Nullable
    String read(String server, String path);

    /** Fetches the package that a JSON request describes, or returns null if the server does not have it. */
    @Nullable
    PackageCopy fetch(String server, String request);
}
