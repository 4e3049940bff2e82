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

/**
 * Builds the text of a bundle or an installer: Lua data, followed by code from Grin's resources. The text is ASCII,
 * means the same with any line endings, and starts with a header by which Grin recognises it later.
 */
final class GeneratedScript {
    private static final String HEADER_PREFIX = "-- Made by grin ";
    private static final int MAX_PASTE_BYTES = 512_000;

    private final StringBuilder text = new StringBuilder();

    GeneratedScript(String command, PackageName name) {
        text.append(HEADER_PREFIX + command + " from " + name + ". Edits here are lost when it is made again.\n");
    }

    static boolean isGenerated(byte[] file) {
        return new String(file, 0, Math.min(file.length, HEADER_PREFIX.length()), ISO_8859_1).equals(HEADER_PREFIX);
    }

    /** Declares a local. Strings in the value have one character for each byte. */
    GeneratedScript local(String name, JsonValue value) {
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
    GeneratedScript function(String name, String resource) throws IOException {
        text.append("local function " + name + "(...)\n");
        code(resource).text.append("end\n");
        return this;
    }

    GeneratedScript code(String resource) throws IOException {
        text.append(resource(resource));
        return this;
    }

    /** Reads a text resource of Grin's, by its path below {@code grin/}. */
    static String resource(String path) throws IOException {
        try (InputStream in =
                Objects.requireNonNull(GeneratedScript.class.getResourceAsStream("/grin/" + path), path)) {
            return new String(in.readAllBytes(), US_ASCII).replace("\r\n", "\n");
        }
    }

    byte[] bytes() {
        return text.toString().getBytes(US_ASCII);
    }

    /** Whether Pastebin would accept the script. It stores each line ending as two bytes. */
    boolean fitsInPaste() {
        return text.length() + text.chars().filter(c -> c == '\n').count() <= MAX_PASTE_BYTES;
    }

    void warnIfTooLarge(Listener listener) {
        if (!fitsInPaste()) {
            listener.warning("At " + Text.count(text.length(), "byte") + " it is past Pastebin's limit of 512 KB."
                    + " Put it at another address, or make it smaller with \"include\" and \"ignore\".");
        }
    }

    /**
     * Writes the script. It replaces only a file that Grin generated, so a mistyped {@code --out} cannot destroy source
     * code.
     */
    Path writeTo(Path file) throws IOException {
        if (Files.isRegularFile(file) && Files.size(file) > 0) {
            try (InputStream in = Files.newInputStream(file)) {
                if (!isGenerated(in.readNBytes(HEADER_PREFIX.length()))) {
                    throw new GrinException(
                            GrinException.Kind.CONFLICT,
                            file + " exists, and Grin did not make it. Delete it, or name another file.");
                }
            }
        }
        return OutputFiles.write(file, bytes());
    }
}
