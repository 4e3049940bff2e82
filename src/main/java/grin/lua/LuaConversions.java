package grin.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.archive.Tree;
import grin.core.Failures;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Text;
import grin.vm.LuaJClasses;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/**
 * Converts strings, lists, file trees and JSON between Java and Lua. A Lua string is a sequence of bytes, so in Java it
 * becomes one character for each byte, which is also how Grin holds disk paths. Only the methods for text and JSON
 * encode as UTF-8.
 */
final class LuaConversions {
    static {
        LuaJClasses.initialize();
    }

    private LuaConversions() {}

    /** Converts a string of one character for each byte to Lua. Null becomes nil. */
    static LuaValue lua(@Nullable Object text) {
        return text == null ? LuaValue.NIL : LuaString.valueOf(text.toString().getBytes(ISO_8859_1));
    }

    /** Converts Unicode text to a Lua string in UTF-8. Null becomes nil. */
    static LuaValue fromText(@Nullable String text) {
        return text == null ? LuaValue.NIL : lua(Text.asBytes(text));
    }

    /** Converts files to a table from path to contents. */
    static LuaTable table(Tree files) {
        LuaTable table = new LuaTable();
        try {
            for (Tree.File file : files.files()) {
                table.rawset(lua(file.path()), LuaString.valueUsing(file.read()));
            }
        } catch (IOException e) {
            throw Failures.of(e);
        }
        return table;
    }

    /** Converts a table from path to contents to files. The caller must still check that the paths are safe. */
    static Tree tree(LuaValue table) {
        Map<String, byte[]> files = new HashMap<>();
        for (LuaValue path : table.checktable().keys()) {
            files.put(string(path), string(table.rawget(path)).getBytes(ISO_8859_1));
        }
        return Tree.of(files);
    }

    /** Converts a Lua string or number to a string of one character for each byte. */
    static String toJava(LuaValue value) {
        LuaString string = value.checkstring();
        return new String(string.m_bytes, string.m_offset, string.m_length, ISO_8859_1);
    }

    /** Returns the value if it has this type, and otherwise raises the error that the original Grin-Get did. */
    static LuaValue expect(String type, LuaValue value) {
        if (!value.typename().equals(type)) {
            throw new LuaError("Expected " + type + " got " + value.typename());
        }
        return value;
    }

    static String string(LuaValue value) {
        return toJava(expect("string", value));
    }

    /** Reads an argument that is one string, a list of strings, or nil for none. */
    static List<String> strings(LuaValue value) {
        if (!value.istable()) {
            return value.isnil() ? List.of() : List.of(string(value));
        }
        List<String> strings = new ArrayList<>();
        for (int i = 1; !value.rawget(i).isnil(); i++) {
            strings.add(string(value.rawget(i)));
        }
        return strings;
    }

    static <T> LuaTable list(List<T> items, Function<T, LuaValue> convert) {
        LuaTable list = new LuaTable();
        for (int i = 0; i < items.size(); i++) {
            list.rawset(i + 1, convert.apply(items.get(i)));
        }
        return list;
    }

    static LuaTable list(List<?> texts) {
        return list(texts, LuaConversions::lua);
    }

    static LuaValue fromJson(JsonValue json) {
        if (json.isObject()) {
            LuaTable table = new LuaTable();
            for (JsonObject.Member member : json.asObject()) {
                table.rawset(lua(Text.asBytes(member.getName())), fromJson(member.getValue()));
            }
            return table;
        }
        if (json.isArray()) {
            return list(json.asArray().values(), LuaConversions::fromJson);
        }
        if (json.isString()) {
            return lua(Text.asBytes(json.asString()));
        }
        if (json.isNumber()) {
            return LuaValue.valueOf(json.asDouble());
        }
        return json.isNull() ? LuaValue.NIL : LuaValue.valueOf(json.isTrue());
    }

    /**
     * Converts to JSON. A table with an item at index 1, or with no string keys, becomes an array, and any other an
     * object. A value that JSON cannot hold becomes null.
     */
    static JsonValue toJson(LuaValue value) {
        return toJson(value, Limits.DEFAULT.jsonDepth());
    }

    private static JsonValue toJson(LuaValue value, int depth) {
        if (depth < 0) {
            throw GrinException.invalid("The table is nested too deeply, or holds itself.");
        }
        if (value.istable() && !value.rawget(1).isnil()) {
            JsonArray array = new JsonArray();
            for (int i = 1; !value.rawget(i).isnil(); i++) {
                array.add(toJson(value.rawget(i), depth - 1));
            }
            return array;
        }
        if (value.istable()) {
            JsonObject object = new JsonObject();
            for (LuaValue key : value.checktable().keys()) {
                if (key.isstring()) {
                    object.set(Text.fromBytes(toJava(key)), toJson(value.rawget(key), depth - 1));
                }
            }
            return object.isEmpty() ? new JsonArray() : object;
        }
        return switch (value.type()) {
            case LuaValue.TSTRING -> Json.value(Text.fromBytes(toJava(value)));
            case LuaValue.TNUMBER -> Double.isFinite(value.todouble()) ? Json.value(value.todouble()) : Json.NULL;
            case LuaValue.TBOOLEAN -> Json.value(value.toboolean());
            default -> Json.NULL;
        };
    }
}
