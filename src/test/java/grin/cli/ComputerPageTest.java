package grin.cli;

import grin.kit.Manual;
import grin.kit.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ComputerPageTest {
    @AutoClose
    final User user = new User();

    @Test
    void theManualsExampleWorks() {
        Manual.follow("docs/reference/computer.md", user, page -> page);
    }
}
