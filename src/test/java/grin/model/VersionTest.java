package grin.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VersionTest {
    @Test
    void looseTagsSortByWhatTheyMean() {
        List<Version> ordered = Stream.of(
                        "beta",
                        "nightly",
                        "v0.1-pr2",
                        "v0.1-pr10",
                        "0.1",
                        "1.0-1",
                        "1.0-alpha",
                        "1.0-alpha.1",
                        "1.0-RC1",
                        "1.0-mc1.9",
                        "1.0-mc1.20.x",
                        "tool-1.0",
                        "1.0-hotfix",
                        "1.0-hotfix2",
                        "1.2.3",
                        "1.2.3.4",
                        "Version1.5",
                        "v1.7",
                        "v1.10.10-beta",
                        "v1.10.10-release",
                        "mc1.20-2.0+build5",
                        "99999999999999999999.0")
                .map(Version::new)
                .toList();
        List<Version> sorted = new ArrayList<>(ordered);
        Collections.reverse(sorted);
        Collections.sort(sorted);
        assertThat(sorted).isEqualTo(ordered);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1.2;        1.2 v1.2.0 tool-1.2;     1.2.1 1.2-rc1 beta
            ^1.2;       1.2 1.9.9 1.3-beta;      1.1 2.0 2.0-beta 1.2-beta
            ^0.2.3;     0.2.3 0.2.9;             0.3 0.2.2
            ^0.0.3;     0.0.3;                   0.0.4
            ^0;         0.0.1 0.9;               1.0
            ~1.2.3;     1.2.3 1.2.9;             1.3 1.2.2
            ~1;         1.0 1.9;                 2.0
            1.x;        1.0 v1.9;                2.0 0.9
            1.2.*;      1.2 1.2.7;               1.3
            >=1 <2;     1.0 1.99;                2.0 2.0-rc1 0.9 beta
            > 1, <= 2;  1.1 2.0;                 1.0 2.1
            <=1.x;      1.9;                     2.0
            ^1 || ^3;   1.5 3.0;                 2.0
            ^1.0-beta;  1.0-beta 1.0-rc 1.4;     1.0-alpha
            ^1.2;       1.2-hotfix 1.2-mc1.20;   1.1-hotfix 2.0-mc1.20
            1.2;        1.2-forge;               1.2-hotfix
            <=1.2;      1.2-hotfix;              1.2.1
            ^2-mc.1.20; 2-mc1.20 2.0 2.1;        2-mc1.19
            2-mc1.20;   v2.0-mc1.20;             2-mc1.21 2.0
            ^client-1;  client-v1.1 Client/1.2;  1.1 server-v1.2 client-v2
            beta;       beta;                    1.0 beta2
            latest;     beta 1.0;
            """)
    void aRangeAllowsSomeTagsAndNotOthers(String range, String allowed, String refused) {
        assertThat(Text.split(allowed, ' ')).allMatch(tag -> Range.parse(range).allows(new Version(tag)));
        assertThat(Text.split(refused == null ? "" : refused, ' '))
                .noneMatch(tag -> Range.parse(range).allows(new Version(tag)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"^", ">=", "^beta", "1 - 2", "^1 ||", ">=1..2", "=>1"})
    void aBrokenRangeIsRefusedWithExamples(String range) {
        assertThatThrownBy(() -> Range.parse(range)).hasMessageContaining("is not a range. Write one like");
    }

    @Provide
    Arbitrary<Version> versions() {
        return Arbitraries.of(
                        "0", "00", "1", "2", "10", ".", ".", "v", "-", "+", "rc", "RC", "final", "_", "a", "fix", "mc",
                        "2019")
                .list()
                .ofMaxSize(7)
                .map(parts -> new Version(String.join("", parts)));
    }

    @Property(seed = "1", tries = 3000)
    void theOrderIsTotal(@ForAll("versions") Version a, @ForAll("versions") Version b, @ForAll("versions") Version c) {
        assertThat(Integer.signum(a.compareTo(b))).isEqualTo(-Integer.signum(b.compareTo(a)));
        assertThat(a.compareTo(b) == 0).isEqualTo(a.equals(b));
        assertThat(a.compareTo(b) > 0 || b.compareTo(c) > 0 || a.compareTo(c) <= 0)
                .isTrue();
    }

    @Property(seed = "2")
    void theCompatibleRangeAllowsItsOwnVersion(@ForAll("versions") Version version) {
        assertThat(Range.compatibleWith(version).allows(version)).isTrue();
    }
}
