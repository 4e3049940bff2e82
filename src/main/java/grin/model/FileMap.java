package grin.model;

import com.eclipsesource.json.JsonObject;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Describes a package that is fetched one file at a time, as a catalogue's table lists it. A lock holds the map, so the
 * package can be fetched again without the catalogue.
 *
 * @param files by its path in the package, each file's address, or its percent-encoded text after {@code data:,}
 * @param needs the specs of its dependencies
 * @param text whether CRLF is turned to LF in the files
 */
@API(status = API.Status.STABLE)
public record FileMap(Map<String, String> files, List<String> needs, boolean text) {
    public FileMap {
        files = Collections.unmodifiableMap(new TreeMap<>(files));
        needs = List.copyOf(needs);
    }

    /** Reads the {@code fileMap} among a download's fields, or returns null if it has none. */
    static @Nullable FileMap readFrom(Fields download) {
        if (download.value("fileMap") == null) {
            return null;
        }
        Fields map = download.object("fileMap");
        Fields addresses = map.object("files");
        Map<String, String> files = new TreeMap<>();
        addresses.json().names().forEach(path -> files.put(path, addresses.required(path)));
        return new FileMap(files, Objects.requireNonNullElse(map.texts("needs"), List.of()), map.flag("text"));
    }

    JsonObject toJson() {
        JsonObject addresses = new JsonObject();
        files.forEach(addresses::add);
        JsonObject json = new JsonObject().add("files", addresses);
        if (!needs.isEmpty()) {
            json.add("needs", Json.array(needs));
        }
        return text ? json.add("text", true) : json;
    }
}
