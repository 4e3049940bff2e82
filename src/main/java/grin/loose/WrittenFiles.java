package grin.loose;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import grin.core.Home;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * Records the hash of each loose file that Grin wrote into a project on this machine, so that a user's edit can be told
 * from an old version. The record is in Grin's home and not in the lockfile, for two reasons: the lockfile can change
 * while the files do not, and a cloned project must not be able to name files for Grin to delete.
 */
record WrittenFiles(Home home, Path root) {
    boolean exists() {
        return Files.isDirectory(folder()) && Files.exists(file());
    }

    private Path folder() {
        return home.data().resolve("loose");
    }

    Path file() {
        return folder().resolve(Sha256.of(root.toString().getBytes(UTF_8)) + ".json");
    }

    /**
     * Returns the hashes by path. A damaged record counts as empty, so every file that differs is treated as the user's
     * edit.
     */
    Map<Path, String> read() throws IOException {
        Map<Path, String> hashes = new TreeMap<>();
        try {
            if (exists()) {
                Fields files = Fields.of(Json.parse(Files.readAllBytes(file()), "", Limits.DEFAULT), "")
                        .object("files");
                files.json().names().forEach(path -> hashes.put(ProjectPaths.child(root, path), files.required(path)));
            }
        } catch (GrinException damaged) {
            hashes.clear();
        }
        return hashes;
    }

    byte[] toBytes(Map<Path, String> hashes) {
        JsonObject files = new JsonObject();
        hashes.forEach((path, hash) -> files.add(path.toString(), hash));
        return Json.write(new JsonObject().add("project", root.toString()).add("files", files))
                .getBytes(UTF_8);
    }
}
