package grin.assemble;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which texts count as names. {@code RelocatedJarsIT} loads and runs the classes that result. */
class RelocatorTest {
    private final Relocator relocator = new Relocator(List.of("okio/", "org/slf4j/"));

    @ParameterizedTest
    @CsvSource({
        "okio/Buffer, grin/relocated/okio/Buffer",
        "org.slf4j.Logger, grin.relocated.org.slf4j.Logger",
        "/okio/words.txt, /grin/relocated/okio/words.txt",
        "(I[Lokio/A;Lokio/B;)Lorg/slf4j/C;, (I[Lgrin/relocated/okio/A;Lgrin/relocated/okio/B;)Lgrin/relocated/org/slf4j/C;",
        "Ljava/util/List<+Lokio/A;>;, Ljava/util/List<+Lgrin/relocated/okio/A;>;",
        "okio/okio/A, grin/relocated/okio/okio/A"
    })
    void aNameIsMovedInEachOfItsSpellings(String before, String after) {
        assertThat(relocator.relocate(before)).isEqualTo(after);
    }

    @ParameterizedTest
    @ValueSource(strings = {"okio", "tokio/Task", "Lcom/okio/A;", "see https://example.org/okio/", "Ask okio.Buffer"})
    void otherTextIsLeftAlone(String text) {
        assertThat(relocator.relocate(text)).isEqualTo(text);
    }
}
