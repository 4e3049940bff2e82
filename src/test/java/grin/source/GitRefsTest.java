package grin.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitRefsTest {
    private static final String COMMIT = "ab".repeat(20);

    @Test
    void anAnswerThatIsCutShortAnywhereListsNothing() {
        byte[] answer = ("003a" + COMMIT + " refs/tags/v1\n003a" + COMMIT + " refs/tags/v2\n0000").getBytes(UTF_8);

        assertThat(GitRefs.parse(answer, "").tags()).isEqualTo(Map.of("v1", COMMIT, "v2", COMMIT));
        for (int length = 0; length < answer.length; length++) {
            assertThat(GitRefs.parse(Arrays.copyOf(answer, length), "")).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"<!DOCTYPE html>", "000bERR no\n0000", "ffff0000", "0001"})
    void anythingElseIsNotTakenForAnEmptyRepository(String answer) {
        assertThat(GitRefs.parse(answer.getBytes(UTF_8), "")).isNull();
    }
}
