package grin.source;

import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A catalogue in PineStore's format, which is one list of projects in JSON. Most of a project's fields may be null. */
final class PineStoreCatalogue implements Catalogue {
    static final String FORMAT = "pinestore";

    private static final String LIST_PATH = "api/projects";
    private static final int LONGEST_NAME = 80;

    private final List<CatalogueEntry> projects = new ArrayList<>();

    /**
     * Reads a list. A project that has no id is left out, and a name that is taken gets the id added.
     *
     * @param site where installs are reported; null for none
     */
    PineStoreCatalogue(Fields list, @Nullable String site, boolean trusted) {
        JsonValue items = list.value("projects");
        if (items == null || !items.isArray()) {
            throw GrinException.invalid("it has no \"projects\".");
        }
        Set<String> taken = new HashSet<>();
        for (JsonValue item : items.asArray()) {
            Fields project = unwrapped(item);
            JsonValue number = project == null ? null : project.value("id");
            String id = number != null && number.isNumber() ? number.toString() : "";
            if (project == null || !id.matches("\\d{1,14}") || isHidden(project)) {
                continue;
            }
            String name = shortName(textOf(project.value("name")), id);
            name = taken.contains(name.toLowerCase(Locale.ROOT)) ? name + "-" + id : name;
            taken.add(name.toLowerCase(Locale.ROOT));
            projects.add(new PineStoreProject(
                    name,
                    Text.oneLine(textOf(project.value("description_short"))),
                    keywordsOf(project),
                    textOf(project.value("install_command")).strip(),
                    site == null ? null : new InstallReport(site, id, trusted)));
        }
    }

    /** Reads the list of a site or a folder, or the list that the location itself is. */
    static PineStoreCatalogue open(ServerLocation location, boolean trusted) {
        String base = location.address("");
        boolean isList = base.endsWith(".json") || base.endsWith("/" + LIST_PATH);
        for (String path : isList ? List.of("") : List.of(LIST_PATH, "projects.json", "")) {
            Fields list = location.readJson(path);
            if (list != null) {
                String address = location.address(path);
                boolean isSite = location.isRemote() && address.endsWith("/" + LIST_PATH);
                String site = isSite ? address.substring(0, address.lastIndexOf("/" + LIST_PATH)) : null;
                return new PineStoreCatalogue(list, site, trusted);
            }
        }
        throw new GrinException(GrinException.Kind.NOT_FOUND, "it has no list of projects.");
    }

    @Override
    public @Nullable CatalogueEntry find(String name) {
        return projects.stream()
                .filter(project -> project.name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(null);
    }

    @Override
    public List<CatalogueEntry> entries(List<String> words) {
        return projects;
    }

    /** PineStore's documentation shows each project inside another object, and its site sends them bare. */
    private static @Nullable Fields unwrapped(JsonValue item) {
        if (!item.isObject()) {
            return null;
        }
        JsonValue inner = item.asObject().get("project");
        return new Fields((inner != null && inner.isObject() ? inner : item).asObject());
    }

    private static boolean isHidden(Fields project) {
        JsonValue visible = project.value("visible");
        return visible != null && visible.isFalse();
    }

    /** A project's name may have spaces and signs, and a short name may not. */
    private static String shortName(String title, String id) {
        String name = title.length() > LONGEST_NAME
                ? ""
                : title.replaceAll("[^\\w.]+", "-").replaceAll("^[.-]+|[.-]+$", "");
        return name.isEmpty() ? "project-" + id : name;
    }

    private static String keywordsOf(Fields project) {
        StringBuilder words = new StringBuilder();
        for (String field : List.of("owner_name", "tags", "keywords")) {
            project.items(field).forEach(word -> words.append(' ').append(textOf(word)));
        }
        return Text.oneLine(words.toString());
    }

    private static String textOf(@Nullable JsonValue value) {
        return value != null && value.isString() ? value.asString() : "";
    }
}
