package grin.source;

import grin.model.FileMap;
import grin.model.GrinException;
import grin.model.Text;
import grin.vm.Latin1;
import grin.vm.Step;
import grin.vm.Vm;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Reads unicornpkg's package tables, which are Lua. It runs the portable engine's {@code catalogue.unicorn_table} on a
 * VM that has no files and no network, so both engines apply the same limits and the same rules.
 */
final class UnicornTableReader implements AutoCloseable {
    private static final String MODULE = "/grin/modules/catalogue.unicorn_table.lua";

    private final Vm vm = new Vm();
    private final LuaTable sites = new LuaTable();
    private final LuaValue read;

    /** Takes the addresses of {@code github}, {@code pastebin}, {@code gitlab} and {@code codeberg}. */
    UnicornTableReader(Map<String, String> addresses) {
        addresses.forEach((site, address) -> sites.set(site, toLua(address)));
        try (InputStream in = Objects.requireNonNull(UnicornTableReader.class.getResourceAsStream(MODULE), MODULE)) {
            read = call(vm.load(LuaString.valueOf(in.readAllBytes()), "=reader"), LuaValue.NONE)
                    .get("read");
        } catch (IOException e) {
            throw SourceContext.unreadable(MODULE, e);
        }
    }

    /** Fails with a clause that says what is wrong with the table. */
    synchronized UnicornTable read(String name, String source) {
        LuaValue table = call(read, LuaValue.varargsOf(toLua(source), sites));
        Map<String, String> files = new HashMap<>();
        LuaTable addresses = table.get("files").checktable();
        for (LuaValue path : addresses.keys()) {
            files.put(toJava(path), toJava(addresses.get(path)));
        }
        List<String> needs = texts(table.get("needs"));
        needs.replaceAll(needed -> UnicornCatalogue.FORMAT + ":" + needed);
        return new UnicornTable(
                name,
                Text.oneLine(toJava(table.get("description"))),
                optional(table.get("version")),
                new FileMap(files, needs, table.get("text").toboolean()),
                optional(table.get("ref")),
                optional(table.get("repository")),
                optional(table.get("gist")),
                texts(table.get("scripts")),
                texts(table.get("elsewhere")));
    }

    private LuaValue call(LuaValue function, Varargs arguments) {
        Step step = vm.resume(vm.coroutine(function), arguments);
        if (step instanceof Step.Returned returned) {
            return returned.values().arg1();
        }
        throw GrinException.invalid(
                step instanceof Step.Failed failed ? Text.oneLine(toJava(failed.error())) : "it could not be read");
    }

    private static LuaString toLua(String text) {
        return Latin1.lua(Text.asBytes(text));
    }

    private static String toJava(LuaValue value) {
        return Text.fromBytes(Latin1.java(value.checkstring()));
    }

    private static @Nullable String optional(LuaValue value) {
        return value.isnil() ? null : toJava(value);
    }

    private static List<String> texts(LuaValue list) {
        List<String> texts = new ArrayList<>();
        for (int index = 1; index <= list.length(); index++) {
            texts.add(Text.oneLine(toJava(list.get(index))));
        }
        return texts;
    }

    @Override
    public void close() {
        vm.close();
    }
}
