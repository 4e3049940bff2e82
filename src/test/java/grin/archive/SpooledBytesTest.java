package grin.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpooledBytesTest {
    @ParameterizedTest
    @CsvSource({
        "1000, 7, false",
        "131072, 5000, false",
        "131073, 5000, true",
        "400000, 400000, true",
        "400000, 999, true"
    })
    void readsBackFromAnyPositionInMemoryAndOnDisk(int size, int piece, boolean isOnDisk) throws IOException {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        SpooledBytes spooled = new SpooledBytes();

        for (int at = 0; at < size; at += piece) {
            // The last buffer is longer than what it holds.
            spooled.append(Arrays.copyOfRange(bytes, at, at + piece), Math.min(piece, size - at));
        }

        assertThat(spooled.isOnDisk()).isEqualTo(isOnDisk);
        assertThat(spooled.size()).isEqualTo(size);
        for (int start : new int[] {size - 1, 0, size / 3, size}) {
            assertThat(spooled.from(start).readAllBytes()).isEqualTo(Arrays.copyOfRange(bytes, start, size));
        }
    }
}
