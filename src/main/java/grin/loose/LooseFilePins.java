package grin.loose;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The {@code files} member of a project's lockfile, which pins the version and hash that each remote source of loose
 * files resolved to. It is written in a fixed order, so the same pins give the same text.
 */
record LooseFilePins(Map<Requirement, Locked> chosen) {
    static final String MEMBER = "files";

    static LooseFilePins read(JsonObject lock) {
        Map<Requirement, Locked> chosen = new HashMap<>();
        for (JsonValue item : new Fields(lock).items(MEMBER)) {
            Fields fields = Fields.of(item, "Each item");
            Download download = Download.read(fields);
            if (download == null || download.sha256() == null) {
                throw GrinException.invalid("An item lacks its kind or its sha256.");
            }
            Version version = new Version(fields.required("version"));
            chosen.put(
                    new Requirement(Spec.parse(fields.required("from")), Options.read(fields.object("options"))),
                    new Locked(
                            PackageId.of(PackageName.parse(fields.required("name")), version),
                            version,
                            Spec.parse(fields.required("source")),
                            List.of(),
                            download,
                            Options.NONE,
                            List.of()));
        }
        return new LooseFilePins(chosen);
    }

    /** Returns a copy of the lockfile's JSON with these pins in place of its own. */
    JsonObject applyTo(JsonObject lock) {
        JsonArray items = new JsonArray();
        sorted().forEach(pin -> {
            Fields fields =
                    new Fields(new JsonObject()).put("from", pin.getKey().toString());
            if (!pin.getKey().options().isEmpty()) {
                fields.json().set("options", pin.getKey().options().toJson());
            }
            Locked entry = pin.getValue();
            fields.put("name", entry.name().toString())
                    .put("version", entry.version().toString())
                    .put("source", entry.source().toString());
            Objects.requireNonNull(entry.download()).writeTo(fields);
            items.add(fields.json());
        });
        return items.isEmpty() ? new JsonObject(lock).remove(MEMBER) : new JsonObject(lock).set(MEMBER, items);
    }

    /** Describes each pin that the other set lacks, or has with another download. */
    List<String> describeMissingFrom(LooseFilePins other) {
        return sorted().stream()
                .filter(pin -> {
                    Locked theirs = other.chosen.get(pin.getKey());
                    return theirs == null
                            || !Objects.equals(theirs.download(), pin.getValue().download());
                })
                .map(pin -> "files from " + pin.getKey() + " (" + pin.getValue().version() + ")")
                .toList();
    }

    private List<Map.Entry<Requirement, Locked>> sorted() {
        return chosen.entrySet().stream()
                .sorted(Comparator.comparing(pin -> pin.getKey().toJson().toString()))
                .toList();
    }
}
