package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded histories of commands, new releases and edits by hand, and what has to hold after every command. */
class HistoriesTest {
    private static final List<String> NAMES = List.of("u/a", "u/b", "u/c");
    private static final List<String> VERSIONS = List.of("1.0", "1.1", "2.0", "2.1");
    private static final List<String> RANGES = List.of("", "", "@^1", "@latest", "/1.0", "/1.1");
    private static final int STEPS = 30;

    @AutoClose
    private final User user = new User();

    private final Path packages = user.computer.resolve("grin/packages");
    private final Map<String, Integer> released = new HashMap<>();
    private final List<String> history = new ArrayList<>();
    /** The contents of what the user wrote and has not deleted. No two are alike. */
    private final List<String> written = new ArrayList<>();

    private final Random random = new Random();

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("grin.histories", 6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingIsLostAndTheRecordsStayTrue(int seed) {
        random.setSeed(seed * 0x9E3779B97F4A7C15L);
        NAMES.forEach(this::release);
        try {
            for (int step = 0; step < STEPS; step++) {
                step();
            }
        } catch (AssertionError e) {
            throw new AssertionError(String.join("\n", history) + "\n" + e.getMessage(), e);
        }
    }

    private void step() {
        List<String> installed = user.installed();
        switch (installed.isEmpty() ? 0 : random.nextInt(14)) {
            case 0, 1, 2 -> change("install", any(NAMES) + any(RANGES));
            case 3 -> change("remove", any(random.nextBoolean() ? NAMES : installed));
            case 4 -> change("upgrade");
            case 5 -> change("upgrade", "--latest");
            case 6 -> change("verify", "--repair");
            case 7, 8 -> release(any(NAMES));
            case 9, 10, 11 -> write(any(installed) + "/" + any(List.of("lib/code.lua", "my.cfg", "notes/new")));
            case 12 -> delete(user.computer.resolve(any(List.of("grin/grin.lock", "grin/grin.json"))));
            default -> {
                if (random.nextBoolean()) {
                    delete(packages.resolve(any(installed)));
                } else {
                    write(any(NAMES) + "/0.9/lib/code.lua");
                }
            }
        }
    }

    private void release(String name) {
        int nth = released.merge(name, 1, Integer::sum) - 1;
        if (nth < VERSIONS.size()) {
            String needs = random.nextInt(3) == 0 ? "" : any(NAMES) + any(RANGES.subList(0, 3));
            String manifest =
                    "{\"keep\": \"*.cfg\", \"dependencies\": [" + (needs.isEmpty() ? "" : '"' + needs + '"') + "]}";
            history.add("release " + name + " " + VERSIONS.get(nth) + " " + needs);
            user.github.release(
                    name, VERSIONS.get(nth), "grin.json", manifest, "lib/code.lua", "code", "my.cfg", "default");
        }
    }

    private void write(String path) {
        history.add("write " + path);
        if (Files.exists(packages.resolve(path))) {
            written.remove(User.read(packages.resolve(path)));
        }
        String text = "mine " + history.size();
        written.add(text);
        User.write(packages, path, text);
    }

    private void delete(Path path) {
        history.add("delete " + user.computer.relativize(path));
        if (Files.isDirectory(path)) {
            written.removeAll(User.files(path).values());
        }
        if (Files.exists(path)) {
            User.delete(path);
        }
    }

    private void change(String... command) {
        Map<String, String> before = User.files(user.computer);
        List<String> installedBefore = user.installed();
        User.Result result = user.tries(command);
        history.add(String.join(" ", command) + "\n"
                + (result.err() + result.out()).indent(4).stripTrailing());
        Map<String, String> after = User.files(user.computer);
        assertThat(result.err()).doesNotContain("has a fault");
        if (result.code() != 0 || after.equals(before)) {
            assertThat(after).as("a refusal changes nothing").isEqualTo(before);
            return;
        }
        assertThat(after.values()).as("the user's files").containsAll(written);
        List<String> installed = user.installed();
        assertThat(user.tries("verify").out()).doesNotContain("missing");

        user.github.forgetRequests();
        assertThat(user.grin("sync", "--frozen")).isEqualTo("Nothing to change.");
        assertThat(User.files(user.computer)).as("after a sync").isEqualTo(after);
        assertThat(user.github.requests()).isZero();

        if (!installed.equals(installedBefore)
                && !String.valueOf(after.get("grin/undo.json")).equals(before.get("grin/undo.json"))
                && random.nextBoolean()) {
            undo(before);
        }
    }

    /** Each file of the earlier packages is back, though an edited one may be in its saved folder. */
    private void undo(Map<String, String> before) {
        User.Result result = user.succeeds("undo");
        history.add("undo\n" + (result.err() + result.out()).indent(4).stripTrailing());
        Map<String, String> now = User.files(user.computer);
        assertThat(now.values()).as("the user's files").containsAll(written);
        assertThat(now.keySet())
                .containsAll(before.keySet().stream()
                        .filter(path -> path.startsWith("grin/packages/u/") && path.endsWith("lib/code.lua"))
                        .toList());
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
