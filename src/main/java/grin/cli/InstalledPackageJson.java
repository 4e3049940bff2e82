package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.InstalledPackage;
import grin.model.Json;
import java.util.List;

/** Writes an installed package as JSON, with the same members for {@code grin list} and {@code grin info}. */
final class InstalledPackageJson {
    private InstalledPackageJson() {}

    static JsonObject of(InstalledPackage installed) {
        return new JsonObject()
                .add("name", installed.name().toString())
                .add("version", installed.version())
                .add("id", installed.id().toString())
                .add("path", installed.path())
                .add("source", installed.source().toString())
                .add("aliases", strings(installed.aliases()))
                .add("direct", installed.direct())
                .add("active", installed.active())
                .add("dependencies", strings(installed.dependencies()));
    }

    static JsonArray strings(List<?> items) {
        return Json.array(items.stream().map(Object::toString).toList());
    }
}
