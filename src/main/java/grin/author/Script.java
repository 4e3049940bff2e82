package grin.author;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.assemble.LuaLiteral;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.PackageName;
import grin.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** A Lua program that Grin makes: data, then code of Grin's own. It is ASCII, and means the same with any line ends. */
final class Script {
    private static final String MARK = "-- Made by grin ";
    private static final int LARGEST_PASTE = 512_000;

    private final StringBuilder text = new StringBuilder();

    Script(String command, PackageName name) {
        text.append(MARK + command + " from " + name + ". Edits here are lost when it is made again.\n");
    }

    static boolean isGenerated(byte[] file) {
        return new String(file, 0, Math.min(file.length, MARK.length()), ISO_8859_1).equals(MARK);
    }

    /** Declares a local. Strings in the value have one character for each byte. */
    Script local(String name, JsonValue value) {
        text.append("local " + name + " = ");
        append(value, "");
        text.append('\n');
        return this;
    }

    private void append(JsonValue value, String indent) {
        String inner = indent + "    ";
        if (value.isObject()) {
            text.append("{\n");
            for (JsonObject.Member member : value.asObject()) {
                text.append(inner + "[" + LuaLiteral.of(member.getName().getBytes(ISO_8859_1)) + "] = ");
                append(member.getValue(), inner);
                text.append(",\n");
            }
            text.append(indent + "}");
        } else if (value.isArray()) {
            text.append("{ ");
            for (JsonValue item : value.asArray()) {
                append(item, indent);
                text.append(", ");
            }
            text.append("}");
        } else if (value.isString()) {
            text.append(LuaLiteral.of(value.asString().getBytes(ISO_8859_1)));
        } else {
            text.append(value.isNull() ? "nil" : value.toString());
        }
    }

    /** Declares a local function whose body is one of Grin's own programs. */
    Script function(String name, String resource) throws IOException {
        text.append("local function " + name + "(...)\n");
        code(resource).text.append("end\n");
        return this;
    }

    Script code(String resource) throws IOException {
        text.append(resource(resource));
        return this;
    }

    /** A text that comes with Grin, by its path below {@code grin/}. */
    static String resource(String path) throws IOException {
        try (InputStream in = Objects.requireNonNull(Script.class.getResourceAsStream("/grin/" + path), path)) {
            return new String(in.readAllBytes(), US_ASCII).replace("\r\n", "\n");
        }
    }

    byte[] bytes() {
        return text.toString().getBytes(US_ASCII);
    }

    /** Pastebin stores each line end as two bytes. */
    boolean fitsInPaste() {
        return text.length() + text.chars().filter(c -> c == '\n').count() <= LARGEST_PASTE;
    }

    void warnIfTooLarge(Listener listener) {
        if (!fitsInPaste()) {
            listener.warning("At " + Text.count(text.length(), "byte") + " it is past Pastebin's limit of 512 KB."
                    + " Put it at another address, or make it smaller with \"include\" and \"ignore\".");
        }
    }

    /** Replaces only a file that Grin made, so that a slip of {@code --out} costs no source. */
    Path writeTo(Path file) throws IOException {
        if (Files.isRegularFile(file) && Files.size(file) > 0) {
            try (InputStream in = Files.newInputStream(file)) {
                if (!isGenerated(in.readNBytes(MARK.length()))) {
                    throw new GrinException(
                            GrinException.Kind.CONFLICT,
                            file + " exists, and Grin did not make it. Delete it, or name another file.");
                }
            }
        }
        return Output.write(file, bytes());
    }
}
