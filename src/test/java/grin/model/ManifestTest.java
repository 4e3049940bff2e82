package grin.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestTest {
    private static final String CLEAN = "{\n\"description\": \"café // x\",\n\"bin\": [\"a\"]\n}\n";

    private static Manifest read(byte[] bytes) {
        return Manifest.parse(bytes, "grin.json", Limits.DEFAULT);
    }

    private static Manifest read(String json) {
        return read(json.replace('\'', '"').getBytes(UTF_8));
    }

    @Test
    void aFileSavedByHandReadsAsACleanOne() {
        List<byte[]> saved = List.of(
                ("\uFEFF" + CLEAN).getBytes(UTF_8),
                CLEAN.getBytes(UTF_16),
                CLEAN.getBytes(UTF_16LE),
                ("\uFEFF" + CLEAN).getBytes(UTF_16LE),
                CLEAN.getBytes(ISO_8859_1),
                CLEAN.replace("\n", "\r\n").getBytes(UTF_8),
                CLEAN.replace("]", ",],").getBytes(UTF_8),
                CLEAN.replace("{", "// mine\n{ /* a\n\"b\" */")
                        .replace("]", "], // last")
                        .getBytes(UTF_8));
        assertThat(saved).allSatisfy(bytes -> assertThat(read(bytes).toJson())
                .isEqualTo(read(CLEAN).toJson()));
    }

    @Test
    void aBrokenFileNamesItsLineAndColumn() {
        assertThatThrownBy(() -> read("{ /* a\nb */\n  'bin' 'x'}"))
                .hasMessageStartingWith("grin.json, line 3, column 9:");
        assertThatThrownBy(() -> read("{“bin”: 1}")).hasMessageContaining("straight double quotes");
        assertThatThrownBy(() -> read("{'bin': {}}")).hasMessage("grin.json: \"bin\" must be text, in double quotes.");
        assertThatThrownBy(() -> read("[]")).hasMessageContaining("must be an object");
    }

    @Test
    void depthAndSizeAreLimited() {
        assertThat(read("{'x':" + "[".repeat(63) + "]".repeat(63) + "}")
                        .toJson()
                        .names())
                .containsExactly("x");
        assertThatThrownBy(() -> read("{'x':" + "[".repeat(64) + "]".repeat(64) + "}"))
                .hasMessageContaining("limits.jsonDepth");
        assertThat(read("{}" + " ".repeat((1 << 20) - 2)).dependencies()).isEmpty();
        assertThatThrownBy(() -> read("{}" + " ".repeat((1 << 20) - 1))).hasMessageContaining("limits.manifestBytes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            'a/b:c/d/1.0:';                                  [a/b, c/d/1.0]
            'pastebin:Ab12';                                 [pastebin:Ab12]
            'https://host:81/a.zip';                         [https://host:81/a.zip]
            ['a/b@^1', {'from': 'c/d', 'version': '2'}];     [a/b@^1, c/d@2]
            {'a/b': '^1', 'c/d': '#main', 'e/f': 1.10};      [a/b@^1, c/d#main, e/f@1.10]
            {'a/b/v1': '*', 'x': '../x', 'basalt': '1.x'};   [a/b/v1, ../x, basalt@1.x]
            """)
    void dependenciesComeInSeveralForms(String written, String specs) {
        assertThat(read("{'dependencies': " + written + "}").dependencies()).hasToString(specs);
    }

    @Test
    void aKeyNamesAPackageFromElsewhere() {
        Requirement requirement = read("{'dependencies': {'a/b': {'from': 'https://h/x.zip', 'bin': 'p:q'}}}")
                .dependencies()
                .get(0);
        assertThat(requirement.name()).hasToString("a/b");
        assertThat(Manifest.EMPTY.folders("bin", requirement.options())).containsExactly("p", "q");
    }

    @ParameterizedTest
    @CsvSource({
        "lib/**,lib/a/b.lua,true",
        "lib/**,src/lib/a,false",
        "*.md,docs/a.md,true",
        "/*.md,docs/a.md,false",
        "docs,a/docs/x,true",
        "docs/,docs/x,true",
        "a/**/z,a/z,true",
        "a/?.lua,a/bb.lua,false",
        "./a/*,a/b/c,true"
    })
    void globsMatchAsGitignoreDoes(String glob, String path, boolean matches) {
        assertThat(new Glob(glob).matches(path)).isEqualTo(matches);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            ``;                                `{~  'd': {~    'k': 1~  }~}~`
            {};                                `{~  'd': {~    'k': 1~  }~}`
            `{~  'a': 0 // mine~}`;            `{~  'a': 0, // mine~  'd': {~    'k': 1~  }~}`
            `{~  'd': {~    'j': 0,~  }~}`;    `{~  'd': {~    'j': 0,~    'k': 1~  }~}`
            `{'d': {'k': {'k': 5} /* c */}}`;  `{'d': {'k': 1 /* c */}}`
            `{'x': {'d': 0}, 'd': null}`;      `{'x': {'d': 0}, 'd': {~  'k': 1~}}`
            """)
    void anEditLeavesTheRestOfTheFileAlone(String before, String after) {
        assertThat(JsonEdit.set(text(before), List.of("d", "k"), com.eclipsesource.json.Json.value(1)))
                .isEqualTo(text(after));
    }

    private static String text(String cell) {
        return cell.replace('\'', '"').replace('~', '\n');
    }
}
