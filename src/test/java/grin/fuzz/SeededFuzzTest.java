package grin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The quick share of {@code ./fuzz}. */
class SeededFuzzTest {
    @AutoClose
    private final BareLua lua = new BareLua();

    @TestFactory
    Stream<DynamicTest> everyTarget() throws IOException {
        return Fuzzer.targets(lua).stream()
                .map(target -> dynamicTest(target.name(), () -> {
                    Fuzzer.Result result = Fuzzer.run(target, 300, 20_150_214);
                    assertThat(result.findings()).isEmpty();
                    assertThat(result.accepted()).isPositive();
                }));
    }
}
