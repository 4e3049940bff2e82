package grin.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpecTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ann/app;                                           GITHUB;    ann/app
            ann/app/release/1.0;                               GITHUB;    ann/app/release/1.0
            ann/app@>=1 <2;                                    GITHUB;    ann/app@>=1 <2
            ann/app@latest;                                    GITHUB;    ann/app
            ann/app#feature/x;                                 GITHUB;    ann/app#feature/x
            github:ann/app;                                    GITHUB;    ann/app
            github.ann.app.lua@v1;                             GITHUB;    ann/app.lua@v1
            github.com/ann/app/;                               GITHUB;    ann/app
            https://www.github.com/ann/app.git;                GITHUB;    ann/app
            https://github.com/ann/app/releases/tag/v1%2B2;    GITHUB;    ann/app/v1+2
            https://github.com/ann/app/tree/main;              GITHUB;    ann/app#main
            https://github.com/ann/app/blob/main/src/a.lua;    GITHUB;    ann/app#main:src/a.lua
            https://github.com/ann/app/archive/main.zip;       ADDRESS;   https://github.com/ann/app/archive/main.zip
            https://pastebin.com/raw/Ab12;                     PREFIXED;  pastebin:Ab12
            https://gist.github.com/ann/abc;                   PREFIXED;  gist:abc
            <https://github.com/ann/app/issues/3>;             GITHUB;    ann/app
            git clone ssh://git@github.com/ann/app.git;        GITHUB;    ann/app
            www.github.com/ann/app/commits/main;               GITHUB;    ann/app#main
            github.com/ann/app/tree/main/my%20tools;           GITHUB;    ann/app#main/my tools
            github.com/ann/app/releases/v1;                    GITHUB;    ann/app/v1
            github.com/ann/app/zipball;                        ADDRESS;   https://github.com/ann/app/zipball
            github.com/a/b/releases/download/1/b.zip;          ADDRESS;   https://github.com/a/b/releases/download/1/b.zip
            raw.githubusercontent.com/a/b/main/c;              ADDRESS;   https://raw.githubusercontent.com/a/b/main/c
            h.example/files/a.lua;                             ADDRESS;   https://h.example/files/a.lua
            pastebin.com/raw.php?i=Ab12;                       PREFIXED;  pastebin:Ab12
            http://www.pastebin.com/download.php?x=1&i=Ab12;   PREFIXED;  pastebin:Ab12
            https://pastebin.com/embed_js/Ab12;                PREFIXED;  pastebin:Ab12
            gist.github.com/abc.git;                           PREFIXED;  gist:abc
            https://gist.github.com/ann/abc/revisions;         PREFIXED;  gist:abc
            https://gitlab.com/ann/app/-/tree/dev;             PREFIXED;  gitlab:ann/app#dev
            https://gitlab.com/a/b/-/blob/dev/c.lua;           ADDRESS;   https://gitlab.com/a/b/-/raw/dev/c.lua
            https://codeberg.org/ann/app.git;                  PREFIXED;  codeberg:ann/app
            https://host/app.git;                              GIT;       git+https://host/app.git
            gitlab:ann/app@1.0;                                PREFIXED;  gitlab:ann/app@1.0
            git+https://host/app.git#v1;                       GIT;       git+https://host/app.git#v1
            ./my app;                                          PATH;      ./my app
            ..;                                                PATH;      ..
            C:\\apps;                                          PATH;      C:\\apps
            file:/apps;                                        HOST_PATH; file:/apps
            basalt@^1;                                         SHORT;     basalt@^1
            """)
    void eachFormIsRead(String written, Spec.Kind kind, String usual) {
        assertThat(Spec.parse(written).kind()).isEqualTo(kind);
        assertThat(Spec.parse(written)).hasToString(usual);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a b", "ann/", "ann/..", "ann/app#", "ann/app@^", "pastebin:", "https://", "a/b\u001b"})
    void nonsenseIsRefused(String written) {
        assertThatThrownBy(() -> Spec.parse(written)).isInstanceOf(GrinException.class);
    }

    @Test
    void namesIgnoreLetterCaseAndTagsDoNot() {
        assertThat(Spec.parse("Ann/App/v1")).isEqualTo(Spec.parse("ann/app/v1")).isNotEqualTo(Spec.parse("ann/app/V1"));
    }

    @ParameterizedTest
    @CsvSource({
        "v1.0,v1.0",
        "release/1.0,release_1.0",
        "dev,_dev",
        "..,_..",
        "releases.json,_releases.json",
        "a.sums,a.sums_"
    })
    void aTagGetsAFolderOfItsOwn(String tag, String folder) {
        assertThat(PackageId.of(PackageName.parse("a/b"), new Version(tag)).folder())
                .isEqualTo(folder);
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of(
                        "a",
                        "b",
                        "/",
                        "/",
                        "@",
                        "#",
                        ":",
                        ".",
                        "^",
                        "1",
                        " ",
                        "%",
                        "*",
                        "git+",
                        "file:",
                        "github.",
                        "github:",
                        "https://",
                        "github.com/",
                        "pastebin.com/",
                        "/tree/",
                        "/blob/",
                        ".git",
                        "||")
                .list()
                .ofMaxSize(9)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "3", tries = 20_000)
    void whatParsesReadsBackAsItself(@ForAll("texts") String text) {
        Spec spec;
        try {
            spec = Spec.parse(text);
        } catch (GrinException refused) {
            assertThat(refused.kind()).isEqualTo(GrinException.Kind.INVALID_INPUT);
            return;
        }
        assertThat(Spec.parse(spec.toString())).isEqualTo(spec);
        assertThat(Spec.parse(spec.source().toString())).isEqualTo(spec.source());
    }
}
