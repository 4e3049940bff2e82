package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Moves Java packages below {@code grin.relocated}, so that they cannot clash with a host's copies of the same
 * libraries. A class file keeps every name in its constant pool, and the rest of the file refers to the pool by index,
 * so only the pool has to be rewritten. Maven's Shade plugin gives the same result by parsing all the code, which makes
 * it several times slower.
 */
final class Relocator {
    private static final String TARGET = "grin/relocated/";

    /** The length of a class file's magic number and version, which come before the constant pool. */
    private static final int HEADER_LENGTH = 8;

    private static final int MAX_TEXT_LENGTH = 0xffff;

    // The tags of constant pool entries, from section 4.4 of the JVM specification.
    private static final int UTF8 = 1;
    private static final int INTEGER = 3;
    private static final int FLOAT = 4;
    private static final int LONG = 5;
    private static final int DOUBLE = 6;
    private static final int CLASS = 7;
    private static final int STRING = 8;
    private static final int FIELD = 9;
    private static final int METHOD = 10;
    private static final int INTERFACE_METHOD = 11;
    private static final int NAME_AND_TYPE = 12;
    private static final int METHOD_HANDLE = 15;
    private static final int METHOD_TYPE = 16;
    private static final int DYNAMIC = 17;
    private static final int INVOKE_DYNAMIC = 18;

    private final List<String> prefixes;
    private final List<String> dottedPrefixes;

    /** Takes the starts of the paths that are to move, such as {@code org/slf4j/}. */
    Relocator(List<String> prefixes) {
        this.prefixes = prefixes;
        this.dottedPrefixes =
                prefixes.stream().map(prefix -> prefix.replace('/', '.')).toList();
    }

    /** Relocates a path, a class name in either spelling, or all the types in a descriptor or signature. */
    String relocate(String text) {
        for (String prefix : dottedPrefixes) {
            if (text.startsWith(prefix)) {
                return TARGET.replace('/', '.') + text;
            }
        }
        String result = text;
        for (String prefix : prefixes) {
            for (int at = result.lastIndexOf(prefix); at >= 0; at = result.lastIndexOf(prefix, at - 1)) {
                if (startsName(result, at)) {
                    result = result.substring(0, at) + TARGET + result.substring(at);
                }
            }
        }
        return result;
    }

    /** A name starts the text, or follows the slash of an absolute resource path or the {@code L} of a descriptor. */
    private static boolean startsName(String text, int at) {
        return at == 0 || (at == 1 && text.charAt(0) == '/') || text.charAt(at - 1) == 'L';
    }

    /** Relocates every name in a class file. That includes strings, by which libraries find classes and resources. */
    byte[] relocateClass(byte[] classFile) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(classFile).position(HEADER_LENGTH);
        ByteArrayOutputStream result = new ByteArrayOutputStream(classFile.length);
        DataOutputStream out = new DataOutputStream(result);
        int copied = 0;
        int entries = Short.toUnsignedInt(in.getShort());
        for (int index = 1; index < entries; index++) {
            int tag = in.get();
            if (tag != UTF8) {
                in.position(in.position() + entryLength(tag));
                // A long or a double takes two indexes.
                index += tag == LONG || tag == DOUBLE ? 1 : 0;
                continue;
            }
            int start = in.position();
            int length = Short.toUnsignedInt(in.getShort());
            String text = new String(classFile, in.position(), length, ISO_8859_1);
            in.position(in.position() + length);
            String relocated = relocate(text);
            if (relocated.length() > MAX_TEXT_LENGTH) {
                throw new IOException("A constant is too long for a class file once it is relocated.");
            } else if (!relocated.equals(text)) {
                out.write(classFile, copied, start - copied);
                out.writeShort(relocated.length());
                out.write(relocated.getBytes(ISO_8859_1));
                copied = in.position();
            }
        }
        out.write(classFile, copied, classFile.length - copied);
        return result.toByteArray();
    }

    private static int entryLength(int tag) throws IOException {
        return switch (tag) {
            case CLASS, STRING, METHOD_TYPE -> 2;
            case METHOD_HANDLE -> 3;
            case INTEGER, FLOAT, FIELD, METHOD, INTERFACE_METHOD, NAME_AND_TYPE, DYNAMIC, INVOKE_DYNAMIC -> 4;
            case LONG, DOUBLE -> 8;
            default -> throw new IOException("A class file has the unknown constant pool tag " + tag + ".");
        };
    }
}
