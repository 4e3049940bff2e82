package grin.embedding;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import grin.kit.StandInGitHub;
import grin.kit.User;
import java.nio.file.Path;

/** A world in which a mod keeps one computer and Grin's home. Its configuration names a stand-in GitHub. */
final class ModWorld implements AutoCloseable {
    private final User user = new User();

    final StandInGitHub github = user.github;
    final Path folder = user.folder;

    ModWorld() {
        JsonObject addresses = new JsonObject()
                .add("api", user.environment.get("GRIN_GITHUB_API"))
                .add("web", user.environment.get("GRIN_GITHUB_WEB"));
        JsonObject settings = new JsonObject()
                .add("github", addresses)
                .add("pastebin", user.environment.get("GRIN_PASTEBIN"))
                .add("allowHosts", Json.array(github.hosts().toArray(String[]::new)));
        user.has("grin/config.json", settings.toString());
    }

    /** Publishes a package whose {@code prepare} hook writes the module {@code made}, which returns 42. */
    void releaseWithHook(String name) {
        github.release(name, "1.0", "grin.json", "{\"scripts\": {\"prepare\": \"make.lua\"}}", "make.lua", """
                local _, root = ...
                local file = fs.open(root .. "/lib/made.lua", "w")
                file.write("return " .. textutils.unserialise("{ answer = 6 * 7 }").answer)
                file.close()
                """);
    }

    String computerFile(String path) {
        return User.read(folder.resolve("computer/0").resolve(path));
    }

    @Override
    public void close() {
        user.close();
    }
}
