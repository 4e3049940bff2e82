package grin.model;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Gives typed access to the members of a JSON object. A JSON null counts as a missing member, and a member of the wrong
 * type causes an error that names it.
 */
@API(status = API.Status.INTERNAL)
public record Fields(JsonObject json) {
    /** Checks that a value is an object; {@code what} is what the error calls it. */
    public static Fields of(JsonValue value, String what) {
        if (!value.isObject()) {
            throw GrinException.invalid(what + " must be an object, in curly brackets.");
        }
        return new Fields(value.asObject());
    }

    public @Nullable JsonValue value(String name) {
        JsonValue value = json.get(name);
        return value == null || value.isNull() ? null : value;
    }

    /** Returns a string member, or null. A number is returned as written, so {@code "version": 1.10} keeps its zero. */
    public @Nullable String text(String name) {
        JsonValue value = value(name);
        return value == null ? null : text(value, name);
    }

    static String text(JsonValue value, String name) {
        if (!value.isString() && !value.isNumber()) {
            throw GrinException.invalid("\"" + name + "\" must be text, in double quotes.");
        }
        return value.isString() ? value.asString() : value.toString();
    }

    /** Returns a boolean member, which is false if it is left out. */
    public boolean flag(String name) {
        JsonValue value = value(name);
        if (value != null && !value.isBoolean()) {
            throw GrinException.invalid("\"" + name + "\" must be true or false.");
        }
        return value != null && value.isTrue();
    }

    public String required(String name) {
        String text = text(name);
        if (text == null) {
            throw GrinException.invalid("\"" + name + "\" is missing.");
        }
        return text;
    }

    /** A list of strings, or a single one; null if left out. */
    public @Nullable List<String> texts(String name) {
        if (value(name) == null) {
            return null;
        }
        List<String> texts = new ArrayList<>();
        for (JsonValue item : items(name)) {
            texts.add(text(item, name));
        }
        return List.copyOf(texts);
    }

    /** The items of a list. A single value is a list of one. */
    public List<JsonValue> items(String name) {
        JsonValue value = value(name);
        return value == null ? List.of() : value.isArray() ? value.asArray().values() : List.of(value);
    }

    /** A nested object; an empty one if left out. An empty list counts too, as that is how Lua writes an empty table. */
    public Fields object(String name) {
        JsonValue value = value(name);
        boolean empty = value == null || (value.isArray() && value.asArray().isEmpty());
        return value == null || empty ? new Fields(new JsonObject()) : of(value, "\"" + name + "\"");
    }

    /** Sets a member unless the text is null, and returns this object. */
    public Fields put(String name, @Nullable String text) {
        if (text != null) {
            json.set(name, text);
        }
        return this;
    }

    public Fields put(String name, @Nullable List<String> texts) {
        if (texts != null) {
            json.set(name, Json.array(texts));
        }
        return this;
    }
}
