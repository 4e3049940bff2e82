package grin.scene;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.GrinException;
import grin.model.Text;
import grin.peripheral.Position;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One value in a scene's JSON, which may be missing. Reading it as the wrong type causes an error that names the file,
 * the field and what would be right.
 *
 * @param source the file or flag that the value came from
 * @param path the way to it, such as {@code computers[0].at}; empty for the whole
 */
record SceneField(String source, String path, @Nullable JsonValue value) {
    private static final int MAX_QUOTED = 60;

    boolean isGiven() {
        return value != null && !value.isNull();
    }

    boolean isText() {
        return value != null && value.isString();
    }

    /** Returns a member of this object. */
    SceneField get(String name) {
        JsonValue member = value != null && value.isObject() ? value.asObject().get(name) : null;
        return new SceneField(source, path.isEmpty() ? name : path + "." + name, member);
    }

    /** Returns the members of an object. An empty list counts too, as that is how Lua writes an empty table. */
    Map<String, SceneField> members(String example) {
        Map<String, SceneField> members = new LinkedHashMap<>();
        if (value != null && value.isObject()) {
            for (JsonObject.Member member : value.asObject()) {
                members.put(member.getName(), get(member.getName()));
            }
        } else if (isGiven() && !(isList() && items().isEmpty())) {
            throw expected("an object, such as " + example);
        }
        return members;
    }

    /** Checks that this is an object with no other fields than these. */
    void allowOnly(String example, String... fields) {
        for (String name : members(example).keySet()) {
            if (!List.of(fields).contains(name) && !name.startsWith("$")) {
                throw get(name).wrong("there is no such field." + choices(name, List.of(fields)));
            }
        }
    }

    boolean isList() {
        return value != null && value.isArray();
    }

    List<SceneField> items() {
        List<SceneField> items = new ArrayList<>();
        if (value != null && value.isArray()) {
            for (JsonValue item : value.asArray()) {
                items.add(new SceneField(source, path + "[" + items.size() + "]", item));
            }
        } else if (isGiven()) {
            throw expected("a list, in square brackets");
        }
        return items;
    }

    String text(String example) {
        if (value == null || !value.isString()) {
            throw expected("text, such as \"" + example + "\"");
        }
        return value.asString();
    }

    /** Returns a whole number, which may be written in quotes. */
    int integer(int least, int most) {
        double number = value != null && value.isNumber() ? value.asDouble() : Double.NaN;
        if (isText() && text("").strip().matches("-?\\d+")) {
            number = Double.parseDouble(text("").strip());
        }
        if (!(number >= least && number <= most) || number != Math.rint(number)) {
            throw expected("a whole number from " + least + " to " + most);
        }
        return (int) number;
    }

    /** Returns the one of these whose {@code toString} is the text. */
    <T> T oneOf(List<T> options) {
        List<String> names = options.stream().map(String::valueOf).toList();
        int index = isText() ? names.indexOf(text("").strip().toLowerCase(Locale.ROOT)) : -1;
        if (index < 0) {
            throw expected("one of " + String.join(", ", names));
        }
        return options.get(index);
    }

    Position position() {
        if (!isList() || items().size() != 3) {
            throw expected("three whole numbers, x, y and z, such as [0, 64, 0]");
        }
        return new Position(
                items().get(0).integer(-Terrain.BORDER, Terrain.BORDER),
                items().get(1).integer(Position.LOWEST, Position.HIGHEST),
                items().get(2).integer(-Terrain.BORDER, Terrain.BORDER));
    }

    /** Returns the name of a block or an item. As in the game's commands, {@code minecraft:} may be left out. */
    String gameName() {
        if (!isText() || !text("").matches("([a-z0-9_.-]+:)?[a-z0-9_./-]+")) {
            throw expected("a name in small letters, such as \"minecraft:stone\"");
        }
        return text("").contains(":") ? text("") : "minecraft:" + text("");
    }

    /** Does work that this field asks for, and names the field if the work fails. */
    <T> T explaining(Supplier<T> work) {
        try {
            return work.get();
        } catch (GrinException e) {
            throw e.about(place());
        }
    }

    GrinException expected(String what) {
        String found = String.valueOf(value);
        String quoted = found.length() > MAX_QUOTED ? found.substring(0, MAX_QUOTED) + "..." : found;
        return wrong(
                isGiven() ? "this must be " + what + ", not " + quoted + "." : "this is missing. Give " + what + ".");
    }

    GrinException wrong(String problem) {
        return GrinException.invalid(Text.printable(place() + ": " + problem));
    }

    /** Returns the sentences that follow the complaint about a mistyped word. */
    static String choices(String typed, List<String> words) {
        String nearest = Text.nearest(typed, words);
        return (nearest == null ? "" : " Did you mean " + nearest + "?") + " There are " + String.join(", ", words)
                + ".";
    }

    private String place() {
        return path.isEmpty() ? source : source + ": " + path;
    }
}
