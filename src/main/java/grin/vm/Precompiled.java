package grin.vm;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LocVars;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.Upvaldesc;
import org.luaj.vm2.compiler.GameCompiler;

/**
 * Writes and reads the bytecode that the build compiles from Grin's own Lua. On a JVM that has just started, compiling
 * the files that a boot loads would take longer than the rest of the boot. A chunk is looked up by the checksums of its
 * source, so source that has changed is compiled as usual.
 */
@API(status = API.Status.INTERNAL)
public final class Precompiled {
    /** Where the build puts the result of {@link #write}, on the class path. */
    public static final String RESOURCE = "grin/compiled.bin";

    private static final int NUMBER = -1;
    private static final int NIL = -2;
    private static final int TRUE = -3;
    private static final int FALSE = -4;

    private static final class BuiltIn {
        static final Precompiled CHUNKS = load();
    }

    private final byte[] bytes;
    private final Map<Long, Integer> starts = new HashMap<>();

    Precompiled(byte[] bytes) {
        this.bytes = bytes;
        ByteBuffer index = ByteBuffer.wrap(bytes);
        while (index.hasRemaining()) {
            long key = index.getLong();
            int length = index.getInt();
            starts.put(key, index.position());
            index.position(index.position() + length);
        }
    }

    private static Precompiled load() {
        try (InputStream in = Precompiled.class.getResourceAsStream("/" + RESOURCE)) {
            return new Precompiled(in == null ? new byte[0] : in.readAllBytes());
        } catch (IOException unreadable) {
            return new Precompiled(new byte[0]);
        }
    }

    static @Nullable Prototype builtIn(LuaString source, LuaString name) {
        return BuiltIn.CHUNKS.find(source, name);
    }

    @Nullable
    Prototype find(LuaString source, LuaString name) {
        Integer start = starts.get(key(source));
        return start == null ? null : new Reader(start, name).function();
    }

    private static long key(LuaString source) {
        CRC32 crc = new CRC32();
        Adler32 adler = new Adler32();
        crc.update(source.m_bytes, source.m_offset, source.m_length);
        adler.update(source.m_bytes, source.m_offset, source.m_length);
        return crc.getValue() << 32 | adler.getValue();
    }

    /** Compiles each source, and returns the contents of {@link #RESOURCE}. Only the same build can read them. */
    public static byte[] write(Collection<byte[]> sources) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(all);
        for (byte[] bytes : sources) {
            LuaString source = LuaString.valueOf(bytes);
            byte[] chunk = new Writer().chunk(GameCompiler.compile(source, LuaValue.EMPTYSTRING, () -> {}));
            out.writeLong(key(source));
            out.writeInt(chunk.length);
            out.write(chunk);
        }
        return all.toByteArray();
    }

    /**
     * Serialises one chunk as a count of 32-bit words, those words, and then the bytes of its strings. The first words
     * give the number of strings and their lengths.
     */
    private static final class Writer {
        private final ByteArrayOutputStream body = new ByteArrayOutputStream();
        private final DataOutputStream words = new DataOutputStream(body);
        private final Map<LuaString, Integer> strings = new LinkedHashMap<>();

        byte[] chunk(Prototype main) throws IOException {
            function(main);
            ByteArrayOutputStream chunk = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(chunk);
            out.writeInt(1 + strings.size() + body.size() / Integer.BYTES);
            out.writeInt(strings.size());
            for (LuaString string : strings.keySet()) {
                out.writeInt(string.m_length);
            }
            body.writeTo(out);
            for (LuaString string : strings.keySet()) {
                out.write(string.m_bytes, string.m_offset, string.m_length);
            }
            return chunk.toByteArray();
        }

        private void function(Prototype f) throws IOException {
            put(f.linedefined, f.lastlinedefined, f.numparams, f.is_vararg, f.maxstacksize, f.code.length);
            put(f.code);
            put(f.lineinfo.length);
            put(f.lineinfo);
            put(f.k.length);
            for (LuaValue constant : f.k) {
                if (constant instanceof LuaString string) {
                    put(number(string));
                } else if (constant.isnumber()) {
                    put(NUMBER);
                    words.writeDouble(constant.todouble());
                } else {
                    put(constant.isnil() ? NIL : constant.toboolean() ? TRUE : FALSE);
                }
            }
            put(f.upvalues.length);
            for (Upvaldesc upvalue : f.upvalues) {
                put(number(upvalue.name), upvalue.instack ? 1 : 0, upvalue.idx);
            }
            put(f.locvars.length);
            for (LocVars local : f.locvars) {
                put(number(local.varname), local.startpc, local.endpc);
            }
            put(f.p.length);
            for (Prototype nested : f.p) {
                function(nested);
            }
        }

        private int number(LuaString string) {
            return strings.computeIfAbsent(string, unseen -> strings.size());
        }

        private void put(int... values) throws IOException {
            for (int value : values) {
                words.writeInt(value);
            }
        }
    }

    private final class Reader {
        private final int[] words;
        private final LuaString[] strings;
        private final LuaString name;
        private int at;

        Reader(int start, LuaString name) {
            this.name = name;
            IntBuffer buffer =
                    ByteBuffer.wrap(bytes, start, bytes.length - start).asIntBuffer();
            words = new int[buffer.get()];
            buffer.get(words);
            strings = new LuaString[next()];
            int offset = start + (1 + words.length) * Integer.BYTES;
            for (int i = 0; i < strings.length; i++) {
                strings[i] = LuaString.valueOf(bytes, offset, next());
                offset += strings[i].m_length;
            }
        }

        private int next() {
            return words[at++];
        }

        private int[] array() {
            int[] array = new int[next()];
            System.arraycopy(words, at, array, 0, array.length);
            at += array.length;
            return array;
        }

        Prototype function() {
            Prototype f = new Prototype();
            f.source = name;
            f.linedefined = next();
            f.lastlinedefined = next();
            f.numparams = next();
            f.is_vararg = next();
            f.maxstacksize = next();
            f.code = array();
            f.lineinfo = array();
            f.k = new LuaValue[next()];
            for (int i = 0; i < f.k.length; i++) {
                f.k[i] = constant(next());
            }
            f.upvalues = new Upvaldesc[next()];
            for (int i = 0; i < f.upvalues.length; i++) {
                f.upvalues[i] = new Upvaldesc(strings[next()], next() == 1, next());
            }
            f.locvars = new LocVars[next()];
            for (int i = 0; i < f.locvars.length; i++) {
                f.locvars[i] = new LocVars(strings[next()], next(), next());
            }
            f.p = new Prototype[next()];
            for (int i = 0; i < f.p.length; i++) {
                f.p[i] = function();
            }
            return f;
        }

        private LuaValue constant(int word) {
            return switch (word) {
                case NUMBER ->
                    LuaValue.valueOf(Double.longBitsToDouble((long) next() << 32 | Integer.toUnsignedLong(next())));
                case NIL -> LuaValue.NIL;
                case TRUE -> LuaValue.TRUE;
                case FALSE -> LuaValue.FALSE;
                default -> strings[word];
            };
        }
    }
}
