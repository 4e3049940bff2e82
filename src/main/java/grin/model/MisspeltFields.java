package grin.model;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.StreamSupport;
import org.apiguardian.api.API;

/**
 * Finds the fields of a manifest, and the options of its dependencies, that Grin ignores although they are nearly ones
 * that it knows. Any other unknown field may belong to another tool, and is passed over in silence.
 */
@API(status = API.Status.INTERNAL)
public final class MisspeltFields {
    private static final String SHARED = "name version export include ignore bin lib help dependencies resources keep";
    private static final List<String> FIELDS = Text.split(
            SHARED
                    + " description startup service devDependencies runtimes scripts files paths routes blocks templates",
            ' ');
    private static final List<String> OPTIONS = Text.split(SHARED + " from asset sha256 program at allFiles", ' ');
    private static final List<String> RESOURCE_FIELDS = List.of("path", "dependencies");
    private static final int MAX_WARNINGS = 10;

    private final SortedSet<String> warnings = new TreeSet<>();

    private MisspeltFields() {}

    /** Returns a sentence for each misspelt name, in sorted order. */
    public static List<String> warnings(Manifest manifest) {
        MisspeltFields found = new MisspeltFields();
        JsonObject fields = manifest.toJson();
        found.check(fields, FIELDS);
        Fields all = new Fields(fields);
        found.checkEach(all, "devDependencies", OPTIONS);
        found.checkEach(all, "resources", RESOURCE_FIELDS);
        return found.warnings.stream().limit(MAX_WARNINGS).toList();
    }

    private void check(JsonObject object, List<String> known) {
        for (String written : object.names()) {
            if (!known.contains(written)) {
                known.stream()
                        .filter(field -> isNearMiss(written, field))
                        .findFirst()
                        .ifPresent(field -> warnings.add("\"" + Text.printable(written)
                                + "\" is not known, and is ignored. Did you mean \"" + field + "\"?"));
            }
        }
        checkEach(new Fields(object), "dependencies", OPTIONS);
    }

    /** Checks the objects that a field holds, as a list or by name. */
    private void checkEach(Fields fields, String field, List<String> known) {
        JsonValue value = fields.value(field);
        List<JsonValue> items = value != null && value.isObject()
                ? StreamSupport.stream(value.asObject().spliterator(), false)
                        // A method reference into the JSON library would keep it out of the class-data archive.
                        .map(member -> member.getValue())
                        .toList()
                : fields.items(field);
        for (JsonValue item : items) {
            if (item.isObject()) {
                check(item.asObject(), known);
            }
        }
    }

    /** Longer names may be further off. A wrong first letter counts twice, so that "game" is not taken for "name". */
    private static boolean isNearMiss(String written, String field) {
        String typed = written.toLowerCase(Locale.ROOT);
        int allowed = field.length() < 3 ? 0 : field.length() < 8 ? 1 : 2;
        int edits = typed.startsWith(field.substring(0, 1)) ? allowed : allowed - 1;
        return isWithin(typed, field.toLowerCase(Locale.ROOT), edits);
    }

    /** An edit adds, drops or changes a letter, or swaps two that stand together. */
    private static boolean isWithin(String one, String other, int edits) {
        if (Math.abs(one.length() - other.length()) > edits) {
            return false;
        }
        if (one.isEmpty() || other.isEmpty()) {
            return true;
        }
        if (one.charAt(0) == other.charAt(0)) {
            return isWithin(one.substring(1), other.substring(1), edits);
        }
        boolean isSwap = other.length() > 1 && one.startsWith(other.substring(1, 2) + other.charAt(0));
        return isWithin(one.substring(1), other, edits - 1)
                || isWithin(one, other.substring(1), edits - 1)
                || isWithin(one.substring(1), other.substring(1), edits - 1)
                || (isSwap && isWithin(one.substring(2), other.substring(2), edits - 1));
    }
}
