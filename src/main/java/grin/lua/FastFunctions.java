package grin.lua;

import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.OneArgFunction;
import org.luaj.vm2.lib.VarArgFunction;

/**
 * Does in Java the two slowest jobs of Grin's Lua layer: opening its own packs, and the checksums of the files that an
 * installer writes. They are private members of the {@code grin} table, and the layer does both in Lua without them.
 */
final class FastFunctions {
    /** Any program can call the function, so it unpacks no more than a pack of Grin's could hold. */
    private static final int LARGEST_PACK = 512 * 1024;

    private FastFunctions() {}

    static void define(LuaTable grin) {
        grin.set("_crc32", new OneArgFunction() {
            @Override
            public LuaValue call(LuaValue data) {
                return valueOf((double) crc32(data.checkstring()));
            }
        });
        // The arguments are those of the Lua module's inflate.raw, whose third is a limit.
        grin.set("_inflatePack", new VarArgFunction() {
            @Override
            public Varargs invoke(Varargs arguments) {
                return inflate(arguments.checkstring(1), arguments.checkint(2) - 1, arguments.checkstring(4));
            }
        });
    }

    private static long crc32(LuaString data) {
        CRC32 checksum = new CRC32();
        checksum.update(data.m_bytes, data.m_offset, data.m_length);
        return checksum.getValue();
    }

    private static LuaString inflate(LuaString pack, int start, LuaString history) {
        if (start < 0 || start > pack.m_length) {
            throw new LuaError("the pack is cut short");
        }
        Inflater inflater = new Inflater(true);
        try {
            inflater.setDictionary(history.m_bytes, history.m_offset, history.m_length);
            inflater.setInput(pack.m_bytes, pack.m_offset + start, pack.m_length - start);
            byte[] text = new byte[LARGEST_PACK];
            int length = inflater.inflate(text);
            if (!inflater.finished()) {
                throw new LuaError("the pack is cut short or too large");
            }
            return LuaString.valueOf(text, 0, length);
        } catch (DataFormatException e) {
            throw new LuaError("the pack is damaged");
        } finally {
            inflater.end();
        }
    }
}
