package grin.loose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateLanguageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            LUA    | {x} = "{x}",       | bell          | bell = "bell",
            LUA    | {x} = "{x}",       | my-sound      | ["my-sound"] = "my-sound",
            LUA    | {x} = 1,           | z=print(1),y  | ["z=print(1),y"] = 1,
            LUA    | { s_{x} = 1 }      | a b           | { ["s_a b"] = 1 }
            LUA    | {x} = 1,           | end           | ["end"] = 1,
            LUA    | all.{x} = '{x}'    | it's          | all["it's"] = 'it\\'s'
            LUA    | f("\\"{x}") -- {x} | a")b\\        | f("\\"a\\")b\\\\") -- a")b\\
            SCRIPT | {x}: `{x}`,        | ${a}<         | "\\u0024{a}\\u003c": `\\u0024{a}\\u003c`,
            MARKUP | <a href="{x}">{x}  | "><b          | <a href="&#34;&#62;&#60;b">&#34;&#62;&#60;b
            SHELL  | cp {x} "{x}"       | $(it's)       | cp '$(it'\\''s)' "\\$(it's)"
            PLAIN  | {x}                | my map.js     | my map.js
            """)
    void aNameStaysText(TemplateLanguage language, String line, String name, String expected) {
        assertThat(language.fill(line, word -> name)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LUA    | local {x} = 1 | my-lib
            LUA    | f({x})        | os.reboot()
            LUA    | f([[{x}]])    | a]
            LUA    | -- {x}        | aBREAKb
            SCRIPT | /* {x} */     | */f()
            PLAIN  | {x}           | aBREAKb
            """)
    void aNameThatCannotStayTextIsRefused(TemplateLanguage language, String line, String name) {
        assertThatThrownBy(() -> language.fill(line, word -> name.replace("BREAK", "\n")))
                .hasMessageContaining("would not stay text");
    }
}
