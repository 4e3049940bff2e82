package grin.author;

import com.eclipsesource.json.JsonObject;
import grin.kit.User;
import grin.model.Json;

final class Players {
    private Players() {}

    /** A computer may reach GitHub's storage host, but not the stand-in's, which is on loopback. */
    static void letDownload(User user) {
        User.write(
                user.home,
                "config.json",
                new JsonObject()
                        .set("allowHosts", Json.array(user.github.hosts()))
                        .toString());
    }
}
