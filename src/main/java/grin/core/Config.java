package grin.core;

import static com.eclipsesource.json.Json.NULL;
import static com.eclipsesource.json.Json.parse;
import static com.eclipsesource.json.Json.value;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.disk.Quota;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings, read from {@code config.json} in Grin's home. An environment variable overrides the file. A
 * setting that Grin does not know gives a warning, and stops nothing.
 */
@API(status = API.Status.STABLE)
public final class Config {
    /** What decides a setting's value. */
    public enum Origin {
        ENVIRONMENT,
        FILE,
        DEFAULT
    }

    private static final String MASK = "********";

    private final Map<String, String> environment;
    private final Home home;
    private final Fields file;
    private final List<String> warnings = new ArrayList<>();

    /** Settings that did not come from the file in the home, for hosts that keep their own. */
    public Config(Map<String, String> environment, JsonObject settings) {
        this.environment = environment;
        this.home = Home.find(environment);
        this.file = new Fields(new JsonObject());
        addSettings("", settings);
    }

    /** A dotted key may also be written as nested objects, and the other way round. */
    private void addSettings(String prefix, JsonObject members) {
        for (JsonObject.Member member : members) {
            String name = prefix + member.getName();
            JsonValue value = member.getValue();
            Key key = Key.find(name);
            if (value.isObject() && (key == null ? Key.isGroup(name) : key.isWholeObject())) {
                addSettings(name + ".", value.asObject());
            } else if (key == null) {
                warnings.add(
                        home.configFile() + ": \"" + name + "\" is not a setting, and is ignored. " + Key.hint(name));
            } else if (key.member() == null) {
                file.json().set(name, value);
            } else {
                file.json().set(key.setting().key, object(key.setting()).set(key.member(), value));
            }
        }
    }

    public static Config load(Map<String, String> environment) {
        Path path = Home.find(environment).configFile();
        if (!Files.exists(path)) {
            return new Config(environment, new JsonObject());
        }
        try {
            String name = path.toString();
            byte[] bytes = Files.readAllBytes(path);
            Config config = new Config(
                    environment,
                    Fields.of(Json.parse(bytes, name, Limits.DEFAULT), name).json());
            if (Text.isGuessed(bytes)) {
                config.warnings.add(Text.notUtf8(name));
            }
            return config;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** These settings with one changed, as by a flag. */
    public Config with(Setting setting, JsonValue value) {
        return new Config(environment, new JsonObject(file.json()).set(setting.key, value));
    }

    /** What is wrong with the file, and does not stop it from being used. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Where a key's value comes from. */
    public Origin origin(Key key) {
        String variable = key.setting().variable;
        if (variable != null && !environment.getOrDefault(variable, "").isBlank()) {
            return Origin.ENVIRONMENT;
        }
        return written(key) == null ? Origin.DEFAULT : Origin.FILE;
    }

    /** A key's value for showing, with tokens and passwords masked. It is JSON's null if the key has no value. */
    public JsonValue shown(Key key) {
        Setting setting = key.setting();
        JsonValue value = origin(key) == Origin.FILE ? written(key) : null;
        if (value == null && key.member() == null) {
            value = switch (setting.type) {
                case SECRET, ADDRESS, VERSION -> text(setting).isEmpty() ? null : value(text(setting));
                case NUMBER -> value(number(setting));
                case LIST -> new JsonArray();
                case OBJECT -> new JsonObject();
            };
        }
        if (value == null) {
            return NULL;
        }
        return parse(setting.type == Setting.Type.SECRET ? "\"" + MASK + "\"" : withoutSecrets(value.toString()));
    }

    /** Text in which each address has stars for its password, and for a token or key in its query. */
    public static String withoutSecrets(String text) {
        return text.replaceAll("://[^/\"\\\\\\s]+@", "://" + MASK + "@")
                .replaceAll("(?i)([?&]\\w*(?:token|key|secret)=)[^&\"\\\\\\s]+", "$1" + MASK);
    }

    private @Nullable JsonValue written(Key key) {
        return key.member() == null
                ? file.value(key.setting().key)
                : new Fields(object(key.setting())).value(key.member());
    }

    public Home home() {
        return home;
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** The value of a text or number setting. It is empty if the setting is not set and has no default. */
    public String text(Setting setting) {
        String variable = setting.variable == null ? "" : environment.getOrDefault(setting.variable, "");
        return !variable.isBlank()
                ? variable.strip()
                : read(() -> Objects.requireNonNullElse(file.text(setting.key), setting.usual)
                        .strip());
    }

    public List<String> list(Setting setting) {
        return read(() -> Objects.requireNonNullElse(file.texts(setting.key), List.of()));
    }

    public JsonObject object(Setting setting) {
        return read(() -> file.object(setting.key).json());
    }

    public long quota() {
        return number(Setting.QUOTA);
    }

    public Limits limits() {
        return new Limits(
                number(Setting.DOWNLOAD_BYTES),
                number(Setting.UNPACKED_BYTES),
                smallNumber(Setting.ENTRIES),
                smallNumber(Setting.MANIFEST_BYTES),
                smallNumber(Setting.JSON_DEPTH),
                smallNumber(Setting.PACKAGES));
    }

    private long number(Setting setting) {
        String text = text(setting);
        // Some JSON writers give every number a point.
        String whole = text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
        return read(() -> parseSize(whole, setting.key));
    }

    private int smallNumber(Setting setting) {
        return (int) Math.min(number(setting), Integer.MAX_VALUE);
    }

    /** A whole number, perhaps with separators as in 1,000,000; or {@code none}, for no limit. */
    public static long parseSize(String text, String what) {
        try {
            long size = text.equalsIgnoreCase("none")
                    ? Quota.NONE
                    : Long.parseLong(text.replace(",", "").replace("_", ""));
            if (size >= 0) {
                return size;
            }
        } catch (NumberFormatException notANumber) {
            // Reported below, with negative numbers.
        }
        throw GrinException.invalid(what + " must be a whole number or \"none\", not \"" + text + "\".");
    }

    private <T> T read(Supplier<T> value) {
        try {
            return value.get();
        } catch (GrinException e) {
            throw e.about(home.configFile());
        }
    }
}
