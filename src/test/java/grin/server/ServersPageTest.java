package grin.server;

import grin.kit.Manual;
import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ServersPageTest {
    @AutoClose
    private final User user = new User();

    @Test
    void thePagesCommandsDoWhatItShows() {
        user.has("world/computercraft/ids.json", "{\"computer\": 3}", "world/computercraft/computer/3/notes", "");
        user.github.release("ann/lib", "1.0", "lib.lua", "");
        user.github.release("ann/app", "1.0", "app.lua", "", "grin.json", "{\"dependencies\": \"ann/lib\"}");

        Manual.follow("docs/reference/servers.md", user, page -> page);
    }
}
