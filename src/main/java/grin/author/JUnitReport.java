package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.computer.SpecResult;
import grin.computer.SpecResult.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * Writes test results as JUnit XML for CI services, with one suite for each spec file. The XML is well-formed whatever
 * characters the messages contain.
 */
@API(status = API.Status.INTERNAL)
public final class JUnitReport {
    private JUnitReport() {}

    public static void write(List<SpecResult> results, Path file) throws IOException {
        Map<String, List<SpecResult>> byFile = results.stream()
                .collect(Collectors.groupingBy(SpecResult::file, LinkedHashMap::new, Collectors.toList()));
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml.append("<testsuites" + counts(results) + ">\n");
        byFile.forEach((name, suite) -> {
            xml.append("  <testsuite" + attribute("name", name) + counts(suite) + ">\n");
            suite.forEach(result -> xml.append(testCase(result)));
            xml.append("  </testsuite>\n");
        });
        OutputFiles.write(file, xml.append("</testsuites>\n").toString().getBytes(UTF_8));
    }

    public static long count(List<SpecResult> results, Status status) {
        return results.stream().filter(result -> result.status() == status).count();
    }

    private static String counts(List<SpecResult> results) {
        return attribute("tests", results.size())
                + attribute("failures", count(results, Status.FAILED))
                + attribute("errors", 0)
                + attribute("skipped", count(results, Status.PENDING));
    }

    private static String testCase(SpecResult result) {
        String outcome =
                switch (result.status()) {
                    case PASSED -> "";
                    case PENDING -> "<skipped/>";
                    case FAILED ->
                        "<failure" + attribute("message", result.message()) + ">"
                                + escaped(result.place() + ": " + result.message()) + "</failure>";
                };
        return "    <testcase" + attribute("name", result.name()) + attribute("classname", result.file())
                + attribute("file", result.file()) + attribute("line", result.line()) + ">" + outcome + "</testcase>\n";
    }

    private static String attribute(String name, Object value) {
        return " " + name + "=\"" + escaped(value.toString()) + "\"";
    }

    /** XML has no way to write most control characters, so those are spelled as in Lua. */
    private static String escaped(String text) {
        StringBuilder out = new StringBuilder();
        text.codePoints().forEach(c -> {
            if ("<>&\"\n\r\t".indexOf(c) >= 0) {
                out.append("&#" + c + ";");
            } else if (c < ' ' || c == 0xFFFE || c == 0xFFFF || Character.getType(c) == Character.SURROGATE) {
                out.append("\\" + c);
            } else {
                out.appendCodePoint(c);
            }
        });
        return out.toString();
    }
}
