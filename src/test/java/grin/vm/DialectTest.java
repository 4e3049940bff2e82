package grin.vm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonValue;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class DialectTest {
    /** The cases named {@code os/} need a computer, and run with its tests. */
    @TestFactory
    Stream<DynamicTest> whereLuaAndTheGameAgree() throws IOException {
        return Json.parse(resource("lua-dialect.json")).asArray().values().stream()
                .map(JsonValue::asObject)
                .filter(sample -> !sample.get("name").asString().startsWith("os/"))
                .map(sample -> expect(
                        sample.get("name").asString(),
                        sample.get("code").asString(),
                        sample.get("expected").asString()));
    }

    /** Each expected text is what CC:Tweaked 1.113.1 answered. */
    @TestFactory
    Stream<DynamicTest> whatTheGameAnswers() throws IOException {
        return Json.parse(resource("game-answers.json")).asArray().values().stream()
                .map(JsonValue::asArray)
                .map(pair -> expect(
                        pair.get(0).asString(),
                        pair.get(0).asString(),
                        pair.get(1).asString()));
    }

    private static DynamicTest expect(String name, String code, String expected) {
        return dynamicTest(
                name, () -> assertThat(LuaSnippets.run(code)).as(code).isEqualTo(expected));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = DialectTest.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
