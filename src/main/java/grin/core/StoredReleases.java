package grin.core;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.PackageName;
import grin.model.Version;
import grin.source.Release;
import grin.store.Installed;
import grin.store.Plan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Release lists in the original Grin's shape: what {@code releases.json} holds and {@code getReleaseInfo} returns. */
@API(status = API.Status.INTERNAL)
public final class StoredReleases {
    private static final int RELEASES_STORED = 10;
    private static final List<String> FIELDS = List.of("tag_name", "name", "published_at", "target_commitish");

    private StoredReleases() {}

    /** The releases that GitHub described, in its order. */
    static JsonArray of(List<Release> releases) {
        JsonArray list = new JsonArray();
        for (Release release : releases) {
            Release.Details details = release.details();
            if (details != null) {
                list.add(new Fields(new JsonObject())
                        .put("tag_name", release.version().tag())
                        .put("name", orNull(details.title()))
                        .put("published_at", orNull(details.published()))
                        .put("target_commitish", orNull(details.commitish()))
                        .json());
            }
        }
        return list;
    }

    private static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }

    static void store(Plan plan, PackageName name, List<Release> releases) throws IOException {
        List<Version> highest = releases.stream()
                .filter(release -> release.details() != null)
                .map(Release::version)
                .sorted(Comparator.reverseOrder())
                .limit(RELEASES_STORED)
                .toList();
        if (!highest.isEmpty()) {
            List<Release> kept = new ArrayList<>(releases);
            kept.removeIf(release -> !highest.contains(release.version()));
            plan.storeReleases(name, of(kept));
        }
    }

    /** The stored list, trimmed to its four fields; empty if there is none or it is damaged, since it is a cache. */
    public static JsonArray read(Installed installed, PackageName name) throws IOException {
        String file = installed.layout().releases(name);
        JsonArray list = new JsonArray();
        try {
            JsonValue stored = installed.disk().isFile(file)
                    ? Json.parse(installed.disk().read(file), file, Limits.DEFAULT)
                    : list;
            for (JsonValue release : stored.isArray() ? stored.asArray().values() : List.<JsonValue>of()) {
                Fields whole = Fields.of(release, file);
                Fields trimmed = new Fields(new JsonObject());
                for (String field : FIELDS) {
                    trimmed.put(field, whole.text(field));
                }
                trimmed.required("tag_name");
                list.add(trimmed.json());
            }
            return list;
        } catch (GrinException damaged) {
            return new JsonArray();
        }
    }
}
