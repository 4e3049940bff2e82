package grin.vm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** Seeded random input. Whatever the libraries are given, they answer or raise a Lua error of their own. */
class FuzzTest {
    private static final int TRIES = 5000;
    private static final String[] PATTERN =
            "a b . %a %S [ab] [^ ] [ ^ $ ( ) () * + - ? % %1 %0 %b %b() %f %f[a] \0 \377".split(" ");
    private static final String[] TEXT = {"a", "b", "(", ")", " ", "\0", "\1", "\302", "\200", "\364", "\377"};
    private static final double[] NUMBERS = {
        0,
        1,
        2,
        -1,
        -3,
        0.5,
        255,
        1e-310,
        1e308,
        0x1p31,
        0x1p31 - 1,
        -0x1p31,
        0x1p63,
        -0x1p63,
        Double.NaN,
        Double.NEGATIVE_INFINITY
    };

    private final Random random = new Random(20_150_101);
    private final Vm vm = new Vm();

    @AfterEach
    void close() {
        vm.close();
    }

    private LuaValue text(int longest, String... pieces) {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(longest + 1); i > 0; i--) {
            text.append(pieces[random.nextInt(pieces.length)]);
        }
        return Latin1.lua(text.toString());
    }

    private LuaValue number() {
        return LuaValue.valueOf(NUMBERS[random.nextInt(NUMBERS.length)]);
    }

    private static Table list(LuaValue first, LuaValue second) {
        Table list = new Table();
        list.rawset(1, first);
        list.rawset(2, second);
        return list;
    }

    private LuaValue anything() {
        return switch (random.nextInt(8)) {
            case 0 -> LuaValue.NIL;
            case 1 -> list(number(), text(3, TEXT));
            case 2, 3 -> text(5, TEXT);
            default -> number();
        };
    }

    /** Runs {@code body} on each input, as its {@code ...}, and fails on the first Java exception. */
    private void fuzz(String body, Supplier<List<LuaValue>> input) {
        vm.globals()
                .set(
                        "input",
                        new Native(
                                "input", args -> LuaValue.varargsOf(input.get().toArray(new LuaValue[0]))));
        assertThat(LuaSnippets.run(vm, "local function body(...) " + body + " end local tries = " + TRIES + " " + """
            local answered = 0
            for _ = 1, tries do
              local args = table.pack(input())
              local ok, problem = pcall(body, table.unpack(args, 1, args.n))
              if ok then
                answered = answered + 1
              elseif problem:find('Java Exception') or problem:find('broken') then
                for i = 1, args.n do problem = problem .. ' <' .. tostring(args[i]) .. '>' end
                return problem
              end
            end
            return answered > tries / 100
            """))
                .isEqualTo("true");
    }

    @Test
    void patterns() {
        fuzz("""
            local text, pattern, template, start = ...
            local first, last = text:find(pattern, start)
            assert(not first or (first >= 1 and last <= #text), 'broken')
            for _ in text:gmatch(pattern) do end
            assert(text:gsub(pattern, '%0') == text, 'broken')
            text:gsub(pattern, template)
            """, () -> List.of(text(8, TEXT), text(6, PATTERN), text(2, PATTERN), number()));
    }

    @Test
    void format() {
        String[] pieces = "% % % - + # 0 . 5 99 d u x o c s q a e f g G".split(" ");
        fuzz("string.format(...)", () -> List.of(text(5, pieces), anything(), anything()));
    }

    @Test
    void pack() {
        String[] pieces = "b H i I3 i16 j T f d s s1 s9 z c c3 x X ! !4 < > 0 2147483630".split(" ");
        fuzz("""
            local format, data, start = ...
            local function try(...) local _, problem = pcall(...) assert(not tostring(problem):find('Java'), problem) end
            try(string.packsize, format)
            try(string.unpack, format, data, start)
            try(string.unpack, format, data)
            local packed = string.pack(format, select(3, ...))
            assert(select(-1, format:unpack(packed)) == #packed + 1, 'broken')
            """, () -> List.of(text(3, pieces), text(30, TEXT), number(), anything(), anything()));
    }

    @Test
    void tonumber() {
        String[] pieces = {"0", "1", "9", "0x", "x", "e", "p", "f", "d", ".", "-", "+", " ", "99999999999", "\0", "n"};
        fuzz(
                "local text, base = ... tonumber(text, base) return text + 0",
                () -> List.of(text(5, pieces), LuaValue.valueOf(2 + random.nextInt(35))));
    }

    @Test
    void theCompiler() {
        String[] pieces =
                ("x ;y ;f();= ;x=1 ;1 ;0x;1e;';\";\\;\\u{;\\x;[[;]];[=[;--;\n;(;);{;};[;];,;.;:;::a:: ;..;...;- ;#;^;%;< ;"
                                + "and ;function ;end ;if x then ;else ;for ;in ;do ;while x do ;repeat ;until ;local ;return ;break ;goto ;goto a ")
                        .split(";", -1);
        fuzz("assert(load(...))", () -> List.of(text(7, pieces)));
    }

    @Test
    void everyLibraryFunction() {
        LuaSnippets.run(vm, """
            functions = { select, tonumber, rawget, rawset, rawlen, next, load, getfenv, table.concat, table.unpack, table.sort,
              debug.getinfo, debug.getlocal, debug.traceback, debug.getupvalue }
            for _, library in ipairs { string, math, bit32, utf8 } do
              local names = {}
              for name, f in pairs(library) do names[#names + 1] = type(f) == 'function' and name ~= 'rep' and name or nil end
              table.sort(names)
              for _, name in ipairs(names) do functions[#functions + 1] = library[name] end
            end
            """);
        fuzz(
                "functions[... % #functions + 1](select(2, ...))",
                () -> List.of(LuaValue.valueOf(random.nextInt(10_000)), anything(), anything(), anything()));
    }

    @Test
    void numbersReadBackFromSeventeenDigitsAndFromHexadecimal() {
        fuzz("""
            local n = ...
            assert(n ~= n or tonumber(('%.17e'):format(n)) == n and tonumber(('%a'):format(n)) == n, 'broken')
            """, () -> List.of(LuaValue.valueOf(Double.longBitsToDouble(random.nextLong()))));
    }

    @Test
    void aTableBehavesAsAMap() {
        for (int round = 0; round < 500; round++) {
            Table table = new Table(random.nextInt(12), random.nextInt(4));
            Map<String, LuaValue> model = new HashMap<>();
            for (int step = 0; step < 80; step++) {
                int index = random.nextInt(24);
                LuaValue key = random.nextInt(3) == 0 ? Latin1.lua("k" + index) : LuaValue.valueOf(index);
                LuaValue value = List.of(LuaValue.NIL, LuaValue.valueOf(step), Latin1.lua("7"), Latin1.lua("x"))
                        .get(random.nextInt(4));
                table.rawset(key, value);
                model.compute(key.tojstring(), (unused, old) -> value.isnil() ? null : value);
                assertThat(table.rawget(key).raweq(value)).isTrue();
            }
            Map<String, LuaValue> seen = new HashMap<>();
            for (Varargs entry = table.next(LuaValue.NIL); !entry.arg1().isnil(); entry = table.next(entry.arg1())) {
                assertThat(seen.put(entry.arg1().tojstring(), entry.arg(2))).isNull();
            }
            int length = table.rawlen();

            assertThat(seen).isEqualTo(model);
            assertThat(length == 0 || model.containsKey("" + length)).isTrue();
            assertThat(model).doesNotContainKey("" + (length + 1));
        }
    }
}
