package grin.cli;

import grin.kit.Manual;
import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Runs the examples of the pages on the Lua API and on how packages run. */
class LuaPagesTest {
    @AutoClose
    final User user = new User();

    @Test
    void theExampleOfTheApiWorks() {
        user.github.release("ann/app", "1.0", "app.lua", "print('Hello')");

        Manual.follow("docs/reference/lua-api.md", user, page -> page);
    }

    @Test
    void theExampleOfStartupsWorks() {
        user.github.release("ann/clock", "1.0", "grin.json", "{}", "bin/startup.lua", "print('tick')");
        user.github.release("ann/door", "1.0", "grin.json", "{\"service\": \"watch.lua\"}", "watch.lua", "sleep(60)");

        Manual.follow("docs/reference/running.md", user, page -> page);
    }
}
