package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Lua;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.compiler.LuaC;

class LuaMinifierTest {
    private static String minify(String source) {
        return LuaMinifier.minify("test.lua", source);
    }

    private static List<Path> luaFiles(String... folders) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String folder : folders) {
            try (Stream<Path> paths = Files.walk(Path.of(folder))) {
                paths.filter(path -> path.toString().endsWith(".lua")).forEach(files::add);
            }
        }
        return files;
    }

    /** What the compiler makes of a chunk, without names and line numbers. */
    private static List<Object> compiled(String source) throws IOException {
        return describe(LuaC.instance.compile(new ByteArrayInputStream(source.getBytes(ISO_8859_1)), "chunk"));
    }

    private static List<Object> describe(Prototype function) {
        return List.of(
                Arrays.toString(function.code),
                List.of(function.k),
                Stream.of(function.upvalues)
                        .map(upvalue -> upvalue.instack + " " + upvalue.idx)
                        .toList(),
                Stream.of(function.p).map(LuaMinifierTest::describe).toList());
    }

    @Test
    void dropsCommentsAndSpaceAndShortensLocals() {
        assertThat(minify("-- note\nlocal total = 1 --[==[ more ]==]\nprint(total, { total = total, })"))
                .isEqualTo("local A=1 print(A,{total=A})");
    }

    @Test
    void everyLuaFileOfTheProjectCompilesToTheSameCode() throws IOException {
        for (Path file : luaFiles("lua-api", "installers", "rom/rom")) {
            String source = Files.readString(file, ISO_8859_1);
            assertThat(compiled(minify(source))).as(file.toString()).isEqualTo(compiled(source));
        }
    }

    @Test
    void awkwardCodeCompilesToTheSameCode() throws IOException {
        for (String source : List.of(
                "local x = 1 local x = x + a; return x, b, - -x, 1 .. 2, x .. .5, x .. ..., t[ [[k]] ], 0x1E -1, 1e-3",
                "f('a') f({}, {}) f({ 1 })('b') f(('c')) f('d' .. x) f({} or {}) s:m('e') return (f)([[g]])",
                "repeat local done = f() until done; return done",
                "local t = {} function t:m(value) local function f() return self, value, f end end",
                "local _ENV = {} x = 1 for i = i, 2 do local i = i end",
                "do goto skip; local skip; ::skip:: end local s = 'a\\z\n  b\\'' return s, \"--\"")) {
            assertThat(compiled(minify(source))).as(source).isEqualTo(compiled(source));
        }
    }

    @Test
    void aSyntaxErrorHasItsFileAndLine() {
        assertThatThrownBy(() -> minify("x = 1\nif x then")).hasMessage("test.lua:2: unexpected end of file.");
        assertThatThrownBy(() -> minify("\n\nx = 'open")).hasMessage("test.lua:3: unfinished string.");
    }

    @Test
    void aLiteralHoldsAnyBytesInAscii() {
        byte[] bytes = new byte[512];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (i % 2 == 0 ? i / 2 : '7');
        }
        String literal = LuaLiteral.of(bytes);

        assertThat(literal).matches("[ -~]+");
        assertThat(Lua.output("local s = " + literal
                        + " for i = 0, 255 do assert(s:sub(2 * i + 1, 2 * i + 2) == string.char(i, 55)) end print(#s)"))
                .isEqualTo("512");
    }

    @Test
    void findsOnlyRequiresOfALiteralName() {
        String source = "require('a') require \"b\" require[[c]] require('d' .. x) grin.require('e') -- require('f')";

        assertThat(LuaRequires.in("test.lua", source)).containsExactly("a", "b", "c");
    }

    /** CC:Tweaked speaks Lua 5.1 before 1.109. */
    @Test
    void grinUsesNoSyntaxThatLua51Lacks() throws IOException {
        for (Path file : luaFiles("lua-api/bin", "lua-api/builtin", "lua-api/lib", "installers")) {
            for (LuaToken token : LuaLexer.tokens(file.toString(), Files.readString(file, ISO_8859_1))) {
                assertThat(token.text().replace("\\\\", ""))
                        .as("%s:%d", file, token.line())
                        .isNotIn("goto", "::", ";")
                        .doesNotContain("\\x", "\\z", "\\u");
            }
        }
    }
}
