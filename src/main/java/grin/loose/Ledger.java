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
 * The hash of each file that Grin put in a project on this machine, by which an edit is told from an old version. It is
 * kept in Grin's home: the lock moves on without the files, and a cloned project must not name files to delete.
 */
record Ledger(Home home, Path root) {
    boolean exists() {
        return Files.isDirectory(folder()) && Files.exists(file());
    }

    private Path folder() {
        return home.data().resolve("loose");
    }

    Path file() {
        return folder().resolve(Sha256.of(root.toString().getBytes(UTF_8)) + ".json");
    }

    /** A damaged ledger counts as empty, which makes every file that differs the user's own. */
    Map<Path, String> read() throws IOException {
        Map<Path, String> hashes = new TreeMap<>();
        try {
            if (exists()) {
                Fields files = Fields.of(Json.parse(Files.readAllBytes(file()), "", Limits.DEFAULT), "")
                        .object("files");
                files.json().names().forEach(path -> hashes.put(Folders.child(root, path), files.required(path)));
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
