package grin.core;

import static com.eclipsesource.json.Json.value;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Spec;
import grin.model.Version;
import grin.net.AddressPolicy;
import grin.net.Origin;
import grin.source.SourceSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;

/** Turns what a user typed for a key into the value to store, and refuses what would fail later. */
@API(status = API.Status.INTERNAL)
public final class ConfigValues {
    private ConfigValues() {}

    /**
     * Reads the words after a key: the items of a list, the command line of an alias, or else one value.
     *
     * @param folder where relative paths start, since the stored ones must work from anywhere
     */
    public static JsonValue read(Key key, List<String> words, Path folder) {
        Setting setting = key.setting();
        if (key.isWholeObject()) {
            throw GrinException.invalid("Set one of the " + key + " at a time, as " + key + ".NAME.");
        }
        if (key.member() != null
                && setting != Setting.EXTENSIONS
                && !key.member().matches("\\w[\\w.-]*")) {
            throw GrinException.invalid(key + ": a name may hold only letters, digits, dots, - and _.");
        }
        if (words.isEmpty() || words.stream().anyMatch(String::isBlank)) {
            throw GrinException.invalid(key + " needs a value. To take it away, use grin config unset " + key + ".");
        }
        if (words.size() > 1 && setting.type != Setting.Type.LIST && setting != Setting.ALIASES) {
            throw GrinException.invalid(key + " takes one value. Put quotes round one that has spaces.");
        }
        String text = words.get(0).strip();
        return switch (setting.type) {
            case SECRET -> token(text);
            case ADDRESS -> address(key, text);
            case NUMBER -> text.equalsIgnoreCase("none") ? value("none") : value(Config.parseSize(text, setting.key));
            case VERSION -> version(key, text);
            case LIST -> list(key, words, folder);
            case OBJECT -> words.size() > 1 ? Json.array(words) : member(key, text);
        };
    }

    private static JsonValue token(String text) {
        if (!text.chars().allMatch(c -> c > ' ' && c < 127)) {
            throw GrinException.invalid("That is not a token: it has spaces or unusual characters. Copy it again.");
        }
        return value(text);
    }

    private static JsonValue address(Key key, String text) {
        Origin origin = Origin.parse(text);
        if (origin == null || !List.of("http", "https").contains(origin.scheme())) {
            throw GrinException.invalid(key + " must be an address like https://host.");
        }
        return value(text);
    }

    static JsonValue version(Key key, String text) {
        if (!new Version(text).isNumbered()) {
            throw GrinException.invalid(key + " must be a version like 1.115.0.");
        }
        return value(text);
    }

    private static JsonValue list(Key key, List<String> words, Path folder) {
        List<String> items = words;
        if (words.size() == 1 && words.get(0).matches("(?s)\\s*\\[\\s*[\"\\]].*")) {
            Fields fields = Fields.of(json(key, "{\"" + key + "\":" + words.get(0) + "}"), key.toString());
            items = Objects.requireNonNull(fields.texts(key.toString()));
        }
        if (key.setting() == Setting.ALLOW_HOSTS) {
            AddressPolicy.PUBLIC_ONLY.allowing(items);
            return Json.array(items);
        }
        if (key.setting() == Setting.ALLOW_REPOSITORIES) {
            for (String item : items) {
                if (!item.matches("[\\w.-]+/([\\w.-]+|\\*)|gist:\\w+")) {
                    throw GrinException.invalid(key + " takes USER/REPO, USER/* or gist:ID, not \"" + item + "\".");
                }
            }
            return Json.array(items);
        }
        JsonArray locations = new JsonArray();
        for (String item : items) {
            locations.add(serverOrIndex(key, item.strip(), folder));
        }
        return locations;
    }

    /** An index may also be a package, so there a relative path has to look like one, or exist. */
    private static String serverOrIndex(Key key, String item, Path folder) {
        boolean path = !item.contains(":")
                && (key.setting() == Setting.SERVERS
                        || item.startsWith(".")
                        || item.startsWith("~")
                        || Files.exists(folder.resolve(item)));
        return !path
                ? item
                : Spec.of(Spec.Kind.PATH, item)
                        .inFolder(Spec.of(Spec.Kind.HOST_PATH, folder.toString()))
                        .target();
    }

    private static JsonValue member(Key key, String text) {
        if (key.setting() == Setting.ALIASES) {
            CommandWords.split(text);
        }
        if (key.setting() != Setting.RULES) {
            return value(text);
        }
        JsonValue rule = text.startsWith("{") && text.contains("\"") ? json(key, text) : value(text);
        SourceSettings.checkRule(String.valueOf(key.member()), rule);
        return rule;
    }

    private static JsonValue json(Key key, String text) {
        return Json.parse(text.getBytes(UTF_8), "The value for " + key, Limits.DEFAULT);
    }
}
