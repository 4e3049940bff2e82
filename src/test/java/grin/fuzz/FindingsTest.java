package grin.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs on which a parser once failed, or the engines differed. */
class FindingsTest {
    @AutoClose
    private final BareLua lua = new BareLua();

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            spec;  false; .:x
            spec;  false; <~>
            spec;  false; gist:a@b@1
            spec;  true;  gist:ab @1
            spec;  false; git+https://h.example/x.git#
            spec;  true;  ann/app#main:a:
            spec;  true;  https://pastebin.com/raw//b1
            spec;  false; https:///h.example/x
            spec;  false; github.com/an:/app/releases/tag/v1
            spec;  false; github:github.com/ab
            spec;  false; ann/.git.git
            spec;  true;  https:// gist.github.com/ann/ab
            spec;  true;  github.com/ann/app/releaseszipball
            spec;  true;  https://gist.git#ub.com/ann/ab
            links; true;  d/f|.>m>l/../d/f|a|b>./a
            layout; false; {"at": false}
            options; true; {"at": ". /disk / x"}
            names; true;  ` /.:/b`
            names; true;  a/._b/.|c
            spec;  true;  file:////host/share
            range; false; ^1.1|
            range; false; 1.*x
            range; true;  1.xx
            range; false; > =1
            rule;  true;  {a}|~*
            gitmodules; true; path = ?lib/a
            unicornpkg; true; return {pkgType = "local.nothing", rel = {depends = {"sha"}}}
            template; true; 1
            template; true; [[2
            refs;  true;  `0039f-f v peeled:0123456789abcdef0123456789abcdef012345670000`
            json;  true;  `{} // note\r`
            json;  true;  `{ // note\r"a": 1}`
            json;  true;  `{\u00a0"a": 1}\032`
            json;  true;  `\ufeff\ufeff{}`
            json;  true;  // nothing yet
            json;  false; {,}
            json;  true;  `\034`
            edit;  true;  // nothing yet
            edit;  true;  `\f`
            edit;  true;  {"a": 1, "a": 2}
            edit;  true;  {"a": [{"b": 2}]}
            edit;  true;  {"d": 1 /* x */ ,}
            """)
    void staysMended(String name, boolean accepted, String input) throws IOException {
        Target target = Fuzzer.targets(lua).stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        assertThat(target.check().accepts(input.getBytes(UTF_8))).isEqualTo(accepted);
    }
}
