package grin.disk;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;

class GamePathTest {
    @Test
    void cleaningDropsWhatTheGameDrops() {
        assertThat(GamePath.clean("/a\\ b /./.../c*?:<>|\"\t//")).isEqualTo("a/b/c");
        assertThat(GamePath.clean("x".repeat(300))).hasSize(255);
        assertThat(GamePath.combine("a", "*.l?a")).isEqualTo("a/*.l?a");
    }

    @Test
    void surplusDotsEscapeEvenInDisguise() {
        assertThat(GamePath.clean("a/../../../b")).isEqualTo("../../b");
        assertThat(GamePath.escapes(GamePath.clean(".:./x"))).isTrue();
        assertThat(GamePath.escapes("..x")).isFalse();
    }

    @Test
    void theRootHasANameAndAParent() {
        assertThat(GamePath.name("/")).isEqualTo("root");
        assertThat(GamePath.parent("")).isEqualTo("..");
        assertThat(GamePath.parent("..")).isEqualTo("../..");
        assertThat(GamePath.parent("a/b")).isEqualTo("a");
    }

    @Test
    void containmentIgnoresCaseAndRespectsSegments() {
        assertThat(GamePath.contains("rom", "ROM/x")).isTrue();
        assertThat(GamePath.contains("rom", "roman")).isFalse();
        assertThat(GamePath.contains("", "../x")).isFalse();
    }

    @Property(seed = "1", tries = 300)
    void cleaningTwiceChangesNothing(@ForAll @Chars({'a', '.', '/', '\\', ' ', ':', '*'}) String path) {
        assertThat(GamePath.clean(GamePath.clean(path))).isEqualTo(GamePath.clean(path));
    }
}
