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

/** An open file or an HTTP response, as the table of functions that Lua gets. Writes go straight to the disk. */
final class FileHandle {
    private static final int LARGEST_READ = 1 << 27;

    /** A native function that may meet a failing disk. */
    interface Operation {
        Varargs call(Args args) throws IOException;
    }

    private final SeekableByteChannel channel;
    private final boolean binary;
    private final Table table = new Table();
    private ByteBuffer ahead = ByteBuffer.allocate(0);

    /** @param binary whether a single byte is read and written as a number */
    FileHandle(SeekableByteChannel channel, boolean binary) {
        this.channel = channel;
        this.binary = binary;
        define("close", args -> {
            channel.close();
            return LuaValue.NONE;
        });
    }

    /** The words for Lua. Those of the host would show its paths. */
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
        return define("readAll", args -> take(Long.MAX_VALUE));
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
        return binary && !args.has(1) ? LuaValue.valueOf(ahead.get() & 0xff) : take(count);
    }

    private Varargs readLine(boolean keepEnding) throws IOException {
        if (!fill()) {
            return LuaValue.NONE;
        }
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        boolean ended = false;
        while (!ended && fill()) {
            int start = ahead.position();
            while (!ended && ahead.hasRemaining()) {
                ended = ahead.get() == '\n';
            }
            checkSize(line.size());
            line.write(ahead.array(), start, ahead.position() - start);
        }
        byte[] bytes = line.toByteArray();
        int length = bytes.length;
        if (ended && !keepEnding) {
            length -= length > 1 && bytes[length - 2] == '\r' ? 2 : 1;
        }
        return LuaString.valueUsing(bytes, 0, length);
    }

    private LuaString take(long most) throws IOException {
        long count = most <= ahead.remaining() ? most : Math.min(most, Math.max(0, channel.size() - position()));
        checkSize(count);
        ByteBuffer taken = ByteBuffer.allocate((int) count);
        int buffered = Math.min(taken.remaining(), ahead.remaining());
        ahead.get(taken.array(), 0, buffered);
        taken.position(buffered);
        boolean more = true;
        while (more && taken.hasRemaining()) {
            more = channel.read(taken) > 0;
        }
        return LuaString.valueUsing(taken.array(), 0, taken.position());
    }

    private static void checkSize(long bytes) {
        if (bytes > LARGEST_READ) {
            throw new LuaFailure("not enough memory");
        }
    }

    /** Reads ahead if need be, and tells whether a byte is left. */
    private boolean fill() throws IOException {
        if (!ahead.hasRemaining()) {
            ahead = ahead.capacity() == 0 ? ByteBuffer.allocate(4096) : ahead.clear();
            try {
                channel.read(ahead);
            } finally {
                ahead.flip();
            }
        }
        return ahead.hasRemaining();
    }

    private long position() throws IOException {
        return channel.position() - ahead.remaining();
    }

    private void moveTo(long position) throws IOException {
        channel.position(position);
        ahead.limit(0);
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
            return Values.all(null, "Position is negative");
        }
        moveTo(target);
        return Values.of(target);
    }

    private static ByteBuffer oneByte(Args args) {
        return ByteBuffer.wrap(new byte[] {(byte) args.integer(1)});
    }

    private static ByteBuffer bytes(Args args) {
        LuaString text = args.get(1) instanceof LuaString string ? string : Latin1.lua(args.text(1));
        return ByteBuffer.wrap(text.m_bytes, text.m_offset, text.m_length);
    }

    private Varargs write(ByteBuffer bytes) throws IOException {
        if (ahead.hasRemaining()) {
            moveTo(position());
        }
        channel.write(bytes);
        return LuaValue.NONE;
    }
}
