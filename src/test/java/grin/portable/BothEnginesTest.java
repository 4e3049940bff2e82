package grin.portable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.kit.Disks;
import grin.kit.Lua;
import grin.kit.Repository;
import grin.kit.User;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.LockFile;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Gives random graphs and commands to two computers. The Java core alone changes one; the engines take turns at the
 * other, so each has to open what the other wrote. The variable {@code GRAPHS} asks for more graphs.
 */
class BothEnginesTest {
    private static final int PACKAGES = 6;
    private static final int STEPS = 9;
    private static final List<String> TAGS = List.of("0.9", "1.0", "v1.2", "1.10", "2.0-rc1", "2.0", "tool-2.1", "3.0");
    private static final List<String> RANGES =
            List.of("", "", "", "@^1", "@1.x", "@~1.0", "@>=1.2", "@<2", "@^2 || ^0.9", "/1.0", "@2.0");

    /** One command, as each engine is told it. */
    private record Step(String lua, Consumer<Grin> java) {}

    @AutoClose
    private final User user = new User();

    static IntStream seeds() {
        return IntStream.range(0, Integer.parseInt(System.getenv().getOrDefault("GRAPHS", "5")));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void chooseTheSameVersionsAndWriteTheSameFiles(int seed) {
        Random random = new Random(seed * 7919L);
        for (int number = 0; number < PACKAGES; number++) {
            for (String tag : TAGS) {
                if (tag.equals("1.0") || tag.equals("2.0") || random.nextInt(3) == 0) {
                    publish(random, number, tag);
                }
            }
        }
        Disk reference = Engines.diskWithGrin();
        Disk shared = Engines.diskWithGrin();
        StringBuilder story = new StringBuilder("seed " + seed);
        for (int count = 0; count < STEPS; count++) {
            Step step = step(random, count);
            boolean inLua = random.nextInt(4) > 0;
            story.append(inLua ? "\nportable: " : "\njava: ").append(step.lua());

            boolean succeeded = succeeds(step, reference);
            if (inLua) {
                String output = Lua.run(
                                Engines.stock(user, shared), "print(select(2, grin." + step.lua() + ") or 'done')")
                        .output();
                assertThat(output.equals("done")).as("%s%n%s", story, output).isEqualTo(succeeded);
            } else {
                assertThat(succeeds(step, shared)).as(story.toString()).isEqualTo(succeeded);
            }
            assertThat(meaningOf(shared)).as(story.toString()).containsExactlyInAnyOrderEntriesOf(meaningOf(reference));
            publish(random, random.nextInt(PACKAGES), "1." + (20 + count));
        }
    }

    @Test
    void thePortableEngineLeavesAloneWhatOnlyTheCoreCanFetch() {
        user.has("tool/bin/tool.lua", "print('from the host')");
        user.github.release("ann/lib", "1.0", "lib.lua", "");
        Disk disk = new MemoryDisk();
        Engines.core(user, disk).install("./tool");

        String output = Lua.run(
                        Engines.stock(user, disk),
                        "shell.run('grin-get install ann/lib') shell.run('grin-get upgrade') shell.run('tool')")
                .output();

        assertThat(output)
                .contains("+ ann/lib 1.0", "local/tool local is left as it is")
                .endsWith("from the host");
        assertThat(Engines.core(user, disk).upgrade(List.of(), false).added()).isEmpty();
    }

    private void publish(Random random, int number, String tag) {
        JsonArray dependencies = new JsonArray();
        for (int other = 0; other < PACKAGES; other++) {
            if (other != number && random.nextInt(other > number ? 3 : 12) == 0) {
                JsonObject requirement = new JsonObject().add("from", spec(random, other));
                dependencies.add(random.nextInt(6) > 0 ? requirement : requirement.add("include", part(random)));
            }
        }
        String name = "Ann/p" + number;
        Object[] files = {"grin.json", "{\"dependencies\": " + dependencies + "}", "a/x.lua", name + tag, "b/y.lua", tag
        };
        Repository.Release release = random.nextInt(4) > 0
                ? user.github.release(name, tag, files)
                : user.github.repository(name).release(tag, files);
        release.prerelease = random.nextInt(12) == 0;
    }

    private static String spec(Random random, int number) {
        return (random.nextBoolean() ? "Ann/p" : "ann/P") + number + RANGES.get(random.nextInt(RANGES.size()));
    }

    private static String part(Random random) {
        return random.nextBoolean() ? "a/**" : "y.*";
    }

    private static Step step(Random random, int count) {
        int number = random.nextInt(PACKAGES);
        String name = "ann/p" + number;
        String spec = spec(random, number);
        String part = part(random);
        boolean latest = random.nextBoolean();
        return switch (count < 2 ? 0 : random.nextInt(8)) {
            case 0, 1 -> new Step("install('" + spec + "')", grin -> grin.install(spec));
            case 2 ->
                new Step(
                        "install('" + spec + "', { include = '" + part + "' })",
                        grin -> grin.install(List.of(
                                new Requirement(Spec.parse(spec), Options.NONE.withList("include", List.of(part))))));
            case 3, 4 -> new Step("remove('" + name + "')", grin -> grin.remove(name));
            case 5 -> new Step("upgrade({}, { latest = " + latest + " })", grin -> grin.upgrade(List.of(), latest));
            case 6 -> new Step("upgrade('" + name + "')", grin -> grin.upgrade(List.of(name), false));
            default -> new Step("undo()", Grin::undo);
        };
    }

    private boolean succeeds(Step step, Disk disk) {
        try {
            step.java().accept(Engines.core(user, disk));
            return true;
        } catch (GrinException refused) {
            return false;
        }
    }

    /** Every file, with Grin's records put in one layout. Stored release lists are a cache, and may differ. */
    private Map<String, String> meaningOf(Disk disk) {
        Map<String, String> files = new TreeMap<>(Disks.contents(disk));
        files.keySet().removeIf(path -> path.startsWith("grin/lib/") || path.endsWith("undo.json"));
        files.replaceAll((path, text) -> path.endsWith("releases.json") ? "" : text);
        files.computeIfPresent("grin/grin.lock", (path, text) -> LockFile.read(
                        Json.parse(text.getBytes(ISO_8859_1), path, Limits.DEFAULT), path)
                .toString());
        files.computeIfPresent(
                "grin/grin.json",
                (path, text) -> Engines.core(user, disk).installed().state().wanted().requirements().stream()
                        .map(Requirement::toJson)
                        .toList()
                        .toString());
        return files;
    }
}
