package grin.core;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.disk.Quota;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** The user's settings: {@code config.json} in Grin's home, and the environment over it. */
public final class Config {
    private final Map<String, String> environment;
    private final Home home;
    private final Fields file;

    /** Settings that did not come from the file in the home, for hosts that keep their own. */
    public Config(Map<String, String> environment, JsonObject settings) {
        this.environment = environment;
        this.home = Home.find(environment);
        this.file = new Fields(settings);
    }

    public static Config load(Map<String, String> environment) {
        Path path = Home.find(environment).configFile();
        if (!Files.exists(path)) {
            return new Config(environment, new JsonObject());
        }
        try {
            String name = path.toString();
            return new Config(
                    environment,
                    Fields.of(Json.parse(Files.readAllBytes(path), name, Limits.DEFAULT), name)
                            .json());
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** These settings with one changed, as by a flag. */
    public Config with(Setting setting, JsonValue value) {
        return new Config(environment, new JsonObject(file.json()).set(setting.key, value));
    }

    public Home home() {
        return home;
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** A text or number; empty if it is not set and has no usual value. */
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
        return read(() -> parseSize(text, setting.key));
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
