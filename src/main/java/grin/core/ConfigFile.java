package grin.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.disk.WriteFailures;
import grin.model.Fields;
import grin.model.Json;
import grin.model.JsonEdit;
import grin.model.Limits;
import grin.model.Text;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Changes {@code config.json}. The user's comments and layout stay, and only its owner can read the result. */
@API(status = API.Status.INTERNAL)
public final class ConfigFile {
    /** A file lock keeps other processes out, but not other threads. */
    private static final Object THREAD_LOCK = new Object();

    private final Path file;

    public ConfigFile(Home home) {
        file = home.configFile();
    }

    public void set(Key key, JsonValue value) {
        edit(text -> {
            List<String> path = find(parse(text), key.toString());
            if (path == null) {
                path = key.member() == null ? List.of(key.toString()) : List.of(key.setting().key, key.member());
            }
            return JsonEdit.set(text, path, value);
        });
    }

    /** Takes out a key, which need not be a setting's, and says whether the file had it. */
    public boolean unset(String key) {
        return Files.exists(file)
                && edit(text -> {
                    String rest = text;
                    for (List<String> path; (path = find(parse(rest), key)) != null; ) {
                        rest = JsonEdit.remove(rest, path);
                    }
                    return rest;
                });
    }

    /** The names that lead to a key, however the file nests it. If it stands twice, the last counts. */
    private static @Nullable List<String> find(JsonObject object, String key) {
        List<String> found = null;
        for (JsonObject.Member member : object) {
            String name = member.getName();
            List<String> rest = key.equals(name)
                    ? List.of()
                    : key.startsWith(name + ".") && member.getValue().isObject()
                            ? find(member.getValue().asObject(), key.substring(name.length() + 1))
                            : null;
            if (rest != null) {
                found = new ArrayList<>(List.of(name));
                found.addAll(rest);
            }
        }
        return found;
    }

    private JsonObject parse(String text) {
        return Fields.of(Json.parse(text.getBytes(UTF_8), file.toString(), Limits.DEFAULT), file.toString())
                .json();
    }

    private boolean edit(UnaryOperator<String> change) {
        Path lock = file.resolveSibling("config.lock");
        synchronized (THREAD_LOCK) {
            try {
                if (!Files.isDirectory(file.resolveSibling(""))) {
                    Files.createDirectories(file.resolveSibling(""));
                }
                try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                        FileLock processLock = channel.lock()) {
                    boolean exists = Files.exists(file);
                    String before = exists ? Text.decodeToEdit(Files.readAllBytes(file), file) : "";
                    String after = change.apply(before);
                    parse(after);
                    if (exists || !after.isEmpty()) {
                        replace(exists ? file.toRealPath() : file, after);
                    }
                    return !after.equals(before);
                }
            } catch (IOException e) {
                throw Failures.of(e);
            }
        }
    }

    /** A temporary file is made for its owner alone, so the token is never open to others, even for a moment. */
    private static void replace(Path target, String text) throws IOException {
        Path next = Files.createTempFile(target.resolveSibling(""), "config", ".new");
        try {
            Files.writeString(next, text);
            Files.move(next, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw WriteFailures.naming(target, e);
        } finally {
            Files.deleteIfExists(next);
        }
    }
}
