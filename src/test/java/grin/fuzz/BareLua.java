package grin.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.GamePath;
import grin.vm.Latin1;
import grin.vm.Native;
import grin.vm.Step;
import grin.vm.Vm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/** The portable engine's modules on a VM with no computer round it, which is quick enough to call for every input. */
final class BareLua implements AutoCloseable {
    static final String REFUSED = "refused";

    /** Errors that are meant for users have no position. */
    private static final Pattern FAULT = Pattern.compile("module [a-z._0-9]+:\\d+:|^body:\\d+:");

    private static final String PRELUDE = """
            local source, combine = ...
            local loaded = { task = { pause = function() end } }
            function require(name)
                loaded[name] = loaded[name] or assert(load(source(name), "=module " .. name))()
                return loaded[name]
            end
            settings = { get = function(name) return name == "grin.limits.unpackedBytes" and 2 ^ 20 or nil end }
            fs = { combine = combine }
            function fs.getName(path) return combine(path, ""):match("[^/]+$") or "root" end
            function fs.getDir(path) return combine(path, "..") end
            """;

    private final Vm vm = new Vm();
    private final Map<String, LuaValue> compiled = new HashMap<>();

    BareLua() {
        LuaValue source = new Native("source", args -> module(args.text(1)));
        LuaValue combine = new Native("combine", args -> Latin1.lua(GamePath.combine(args.text(1), args.text(2))));
        vm.resume(vm.coroutine(vm.load(Latin1.lua(PRELUDE), "=prelude")), LuaValue.varargsOf(source, combine));
    }

    private static LuaString module(String name) {
        try {
            return LuaString.valueOf(Files.readAllBytes(Path.of("lua-api/lib", name.replace('.', '/') + ".lua")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What a body returns for its {@code input}, one character a byte, or {@link #REFUSED}. */
    String run(String body, byte[] input) {
        LuaValue function =
                compiled.computeIfAbsent(body, key -> vm.load(Latin1.lua("local input = ... " + key), "=body"));
        Step step = vm.resume(vm.coroutine(function), Latin1.lua(new String(input, ISO_8859_1)));
        if (step instanceof Step.Returned returned) {
            LuaValue result = returned.values().arg1();
            return result.isnil() ? REFUSED : Latin1.java(result.checkstring());
        }
        if (step instanceof Step.Failed failed
                && !FAULT.matcher(Latin1.java(failed.error().checkstring())).find()) {
            return REFUSED;
        }
        throw new AssertionError("Lua has a fault: " + step);
    }

    @Override
    public void close() {
        vm.close();
    }
}
