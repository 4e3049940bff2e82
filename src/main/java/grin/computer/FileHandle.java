package grin.computer;

import grin.disk.GameFileException;
import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Builds the table of functions through which Lua reads or writes an open file, or reads an HTTP response. Reads are
 * buffered. Writes go straight to the disk, so nothing is lost if a program never closes the file.
 */
final class FileHandle {
    private static final int MAX_READ_BYTES = 1 << 27;

    /** The body of a native function that may throw {@link IOException}. */
    interface Operation {
        Varargs call(Args args) throws IOException;
    }

    private final SeekableByteChannel channel;
    private final boolean binary;
    private final Table table = new Table();
    private ByteBuffer readBuffer = ByteBuffer.allocate(0);

    /** @param binary whether a single byte is read and written as a number */
    FileHandle(SeekableByteChannel channel, boolean binary) {
        this.channel = channel;
        this.binary = binary;
        define("close", args -> {
            channel.close();
            return LuaValue.NONE;
        });
    }

    /** Returns the error message for Lua. The host's own messages are withheld, because they reveal its paths. */
    static String messageOf(IOException failure) {
        return failure instanceof GameFileException ? String.valueOf(failure.getMessage()) : "Access denied";
    }

    static LuaFailure closed() {
        return new LuaFailure("attempt to use a closed file");
    }

    Table table() {
        return table;
    }

    FileHandle readable() {
        define("read", this::read);
        define("readLine", args -> readLine(args.bool(1, false)));
        return define("readAll", args -> readUpTo(Long.MAX_VALUE));
    }

    FileHandle writable() {
        define("write", args -> write(binary && args.get(1).type() == LuaValue.TNUMBER ? oneByte(args) : bytes(args)));
        define(
                "writeLine",
                args -> write(ByteBuffer.wrap((args.text(1) + "\n").getBytes(StandardCharsets.ISO_8859_1))));
        return define("flush", args -> LuaValue.NONE);
    }

    FileHandle seekable() {
        return define("seek", this::seek);
    }

    private FileHandle define(String name, Operation operation) {
        table.define(name, args -> {
            if (!channel.isOpen()) {
                throw closed();
            }
            try {
                return operation.call(args);
            } catch (IOException e) {
                throw new LuaFailure(messageOf(e));
            }
        });
        return this;
    }

    private Varargs read(Args args) throws IOException {
        int count = args.integer(1, 1);
        if (count < 0) {
            throw new LuaFailure("Cannot read a negative number of bytes");
        }
        if (!fill()) {
            return LuaValue.NONE;
        }
        return binary && !args.has(1) ? LuaValue.valueOf(readBuffer.get() & 0xff) : readUpTo(count);
    }

    private Varargs readLine(boolean keepEnding) throws IOException {
        if (!fill()) {
            return LuaValue.NONE;
        }
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        boolean ended = false;
        while (!ended && fill()) {
            int start = readBuffer.position();
            while (!ended && readBuffer.hasRemaining()) {
                ended = readBuffer.get() == '\n';
            }
            checkSize(line.size());
            line.write(readBuffer.array(), start, readBuffer.position() - start);
        }
        byte[] bytes = line.toByteArray();
        int length = bytes.length;
        if (ended && !keepEnding) {
            length -= length > 1 && bytes[length - 2] == '\r' ? 2 : 1;
        }
        return LuaString.valueUsing(bytes, 0, length);
    }

    private LuaString readUpTo(long maxBytes) throws IOException {
        long count = maxBytes <= readBuffer.remaining()
                ? maxBytes
                : Math.min(maxBytes, Math.max(0, channel.size() - position()));
        checkSize(count);
        ByteBuffer taken = ByteBuffer.allocate((int) count);
        int buffered = Math.min(taken.remaining(), readBuffer.remaining());
        readBuffer.get(taken.array(), 0, buffered);
        taken.position(buffered);
        boolean more = true;
        while (more && taken.hasRemaining()) {
            more = channel.read(taken) > 0;
        }
        return LuaString.valueUsing(taken.array(), 0, taken.position());
    }

    private static void checkSize(long bytes) {
        if (bytes > MAX_READ_BYTES) {
            throw new LuaFailure("not enough memory");
        }
    }

    /** Refills the read buffer if it is empty, and returns whether there is a byte to read. */
    private boolean fill() throws IOException {
        if (!readBuffer.hasRemaining()) {
            readBuffer = readBuffer.capacity() == 0 ? ByteBuffer.allocate(4096) : readBuffer.clear();
            try {
                channel.read(readBuffer);
            } finally {
                readBuffer.flip();
            }
        }
        return readBuffer.hasRemaining();
    }

    private long position() throws IOException {
        return channel.position() - readBuffer.remaining();
    }

    private void moveTo(long position) throws IOException {
        channel.position(position);
        readBuffer.limit(0);
    }

    private Varargs seek(Args args) throws IOException {
        String whence = args.string(1, "cur");
        long offset = args.whole(2, 0);
        long target = offset
                + switch (whence) {
                    case "set" -> 0;
                    case "cur" -> position();
                    case "end" -> channel.size();
                    default -> throw new LuaFailure("bad argument #1 to 'seek' (invalid option '" + whence + "')");
                };
        if (target < 0) {
            return JavaToLua.all(null, "Position is negative");
        }
        moveTo(target);
        return JavaToLua.of(target);
    }

    private static ByteBuffer oneByte(Args args) {
        return ByteBuffer.wrap(new byte[] {(byte) args.integer(1)});
    }

    private static ByteBuffer bytes(Args args) {
        LuaString text = args.get(1) instanceof LuaString string ? string : Latin1.lua(args.text(1));
        return ByteBuffer.wrap(text.m_bytes, text.m_offset, text.m_length);
    }

    private Varargs write(ByteBuffer bytes) throws IOException {
        if (readBuffer.hasRemaining()) {
            moveTo(position());
        }
        channel.write(bytes);
        return LuaValue.NONE;
    }
}
