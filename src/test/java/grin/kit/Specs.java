package grin.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import grin.computer.ComputerBuilder;
import grin.computer.Pipes;
import grin.computer.SpecResult;
import grin.computer.SpecRunner;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicNode;

/** Lua specs as JUnit tests: a container for each file, and a test for each {@code it}. */
public final class Specs {
    private Specs() {}

    /**
     * For a {@code @TestFactory}. The variable {@code SPEC} narrows the run to files whose path holds its text.
     *
     * @param computers called once to find the files, and then once for each
     * @param path a spec file or a folder of them, on the computer
     */
    public static Stream<DynamicNode> tests(Supplier<ComputerBuilder> computers, String path) {
        List<String> files = runner(computers.get(), new StringWriter()).find(path);
        assertThat(files).as("specs in %s", path).isNotEmpty();
        return files.stream()
                .filter(file -> file.contains(System.getenv().getOrDefault("SPEC", "")))
                .map(file -> run(computers.get(), file));
    }

    private static SpecRunner runner(ComputerBuilder computer, StringWriter output) {
        PrintWriter both = new PrintWriter(output);
        return new SpecRunner(computer, new Pipes(InputStream.nullInputStream(), both, both));
    }

    private static DynamicNode run(ComputerBuilder computer, String file) {
        StringWriter output = new StringWriter();
        Stream.Builder<DynamicNode> tests = Stream.builder();
        runner(computer, output).run(file, result -> {
            String printed = output.toString();
            output.getBuffer().setLength(0);
            tests.add(dynamicTest(result.name(), () -> check(result, printed)));
        });
        return dynamicContainer(file, tests.build());
    }

    private static void check(SpecResult result, String printed) {
        Assumptions.assumeTrue(result.status() != SpecResult.Status.PENDING, "pending");
        if (result.status() == SpecResult.Status.FAILED) {
            throw new AssertionError(result.place() + ": " + result.name() + "\n" + result.message()
                    + (printed.isEmpty() ? "" : "\nIt printed:\n" + printed));
        }
    }
}
