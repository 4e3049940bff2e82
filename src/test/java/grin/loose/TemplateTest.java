package grin.loose;

import static grin.kit.Archives.zip;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateTest extends LooseFixture {
    @BeforeEach
    void listFiles() {
        server.file("/z.lua", "z");
        server.file("/pack.zip", zip("b.lua", "", "a.lua", "", "my map.js", "", "old.v1/c.txt", ""));
        project("""
                'files': [{'from': 'WEB/z.lua', 'to': 'lib', 'group': ['core', 'x']}, {'from': 'WEB/pack.zip', 'to': 'ui'}],
                'blocks': {'row': '{ name = \\'{stem}\\' },', 'all': {'line': '{path}'}},
                'templates': ['main.txt']""");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            -- grin:begin lua                          | require("lib.z");require("ui.a");require("ui.b")
            --[[ grin:begin row group=core ]]          | { name = "z" },
            /* grin:begin all folder=ui pattern=*.lua */ | ui/a.lua;ui/b.lua
            REM grin:begin all pattern='re:^ui/.* '    | ui/my map.js
            <!--grin:begin script-->                   | <script src="ui/my%20map.js"></script>
            """)
    void aBlockGetsALineForEachFileThatPasses(String marker, String lines) {
        user.has("main.txt", marker + "\nstale\n# grin:end");

        user.grin("sync");

        assertThat(read("main.txt")).isEqualTo(marker + "\n" + lines.replace(';', '\n') + "\n# grin:end");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true, CRLF", "UTF-16LE, true, CRLF", "UTF-16BE, false, LF", "windows-1252, false, CR"})
    void everyByteOutsideTheMarkersStays(String encoding, boolean marked, String ends) {
        String text = (marked ? "\uFEFF" : "")
                + "-- caf\u00e9  \n\n\t-- grin:begin lua group=core\n%s\t-- grin:end\nprint(\"grin:end\")\n\n";
        String form = text.replace("\n", ends.replace("CR", "\r").replace("LF", "\n"));
        String line = "\trequire(\"lib.z\")" + ends.replace("CR", "\r").replace("LF", "\n");
        user.has("main.txt", form.replace("%s", "").getBytes(Charset.forName(encoding)));

        user.grin("sync");

        assertThat(user.folder.resolve("main.txt"))
                .hasBinaryContent(form.replace("%s", line).getBytes(Charset.forName(encoding)));
        assertThat(user.grin("sync")).isEqualTo("Nothing to change.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x;-- grin:begin lua;mine                        | line 2: this grin:begin has no grin:end
            -- grin:begin lua;mine;-- grin:begin lua;-- grin:end | line 1: this grin:begin has no grin:end
            x;-- grin:end                                   | line 2: this grin:end has no grin:begin
            x                                               | has no block
            -- grin:begin scripts;-- grin:end               | Did you mean script?
            -- grin:begin lua dir=ui;-- grin:end            | "dir=ui" is not a filter
            -- grin:begin lua folder={ui};-- grin:end       | {ui}
            -- grin:begin lua pattern=*.txt;-- grin:end     | require cannot load ui/old.v1/c.txt
            """)
    void aMistakeIsNamedAndNothingIsWritten(String lines, String reason) {
        user.has("main.txt", lines.replace(';', '\n'));

        assertThat(refused("sync")).contains("main.txt", reason);
    }
}
