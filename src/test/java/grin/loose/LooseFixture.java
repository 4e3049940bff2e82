package grin.loose;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import grin.kit.WebServer;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;

/** A user with a project, and a server for its files. */
abstract class LooseFixture {
    @AutoClose
    final User user = new User();

    @AutoClose
    final WebServer server = new WebServer();

    /** Writes the manifest from its members, with single quotes for double ones and WEB for the server. */
    void project(String members) {
        user.has("grin.json", "{" + members.replace('\'', '"').replace("WEB", server.url()) + "}");
    }

    String read(String path) {
        return User.read(user.folder.resolve(path));
    }

    /** The project's files, without its manifest and lock. */
    Map<String, String> files() {
        Map<String, String> files = User.files(user.folder);
        files.keySet().removeIf(path -> path.endsWith("/") || path.startsWith("grin."));
        return files;
    }

    /** The errors of a command that has to fail, and to leave the project and the computer as they were. */
    String refused(String... arguments) {
        Map<String, String> before = User.files(user.folder);
        String errors = user.refused(arguments);
        assertThat(User.files(user.folder)).isEqualTo(before);
        return errors;
    }
}
