package grin.portable;

import static org.assertj.core.api.Assertions.assertThat;

import grin.core.Grin;
import grin.disk.Disk;
import grin.kit.Lua;
import grin.kit.Repository;
import grin.kit.User;
import grin.model.Download;
import grin.model.Locked;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Lets authors publish, replace and move releases at random, and checks after each round that {@code list --outdated}
 * names exactly the packages that {@code upgrade} then changes, on both engines. The variable {@code HISTORIES} asks
 * for more seeds.
 */
class OutdatedAgreementTest {
    private static final int PACKAGES = 4;
    private static final List<String> TAGS = Text.split(
            "0.9 1.0 v1.2 v1.2-hotfix 1.10 2.0-rc1 2.0-mc1.20 2.1 client-1.5 server-3.0 20190301 stable", ' ');
    private static final List<String> RANGES = List.of("", "", "@^1", "@<2", "/1.0", "@>=1");
    private static final String LIST = """
            for _, package in ipairs(assert(grin.list({ outdated = true }))) do
                print(package.id .. " " .. package.latest .. " " .. (package.wanted or "null"))
            end
            """;

    @AutoClose
    private final User user = new User();

    private int edition;

    static IntStream seeds() {
        return IntStream.range(0, Integer.parseInt(System.getenv().getOrDefault("HISTORIES", "4")));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theListNamesWhatAnUpgradeChanges(int seed) {
        Random random = new Random(seed * 7919L);
        user.github.hasRefsAndPages = seed % 4 != 3;
        Disk disk = Engines.diskWithGrin();
        Grin grin = Engines.core(user, disk);
        for (int number = 0; number < PACKAGES; number++) {
            publish(random, number, "1.0");
            publish(random, number, pick(random, TAGS));
        }
        grin.install("u/p0" + pick(random, RANGES), "u/p1" + pick(random, RANGES), "u/p2" + pick(random, RANGES));

        for (int round = 0; round < 3; round++) {
            for (int count = 0; count < 4; count++) {
                publish(random, random.nextInt(PACKAGES), pick(random, TAGS));
            }
            boolean latest = round > 0 && random.nextBoolean();
            boolean inLua = round == seed % 3;
            Set<String> lines = new TreeSet<>();
            Set<String> listed = new TreeSet<>();
            grin.upgrades().forEach((id, upgrade) -> {
                lines.add(id + " " + upgrade.latest() + " " + upgrade.wanted());
                if (latest || upgrade.wanted() != null) {
                    listed.add(id.name().toString());
                }
            });
            Map<String, List<String>> before = contents(grin);

            if (inLua) {
                String upgrade = "assert(grin.upgrade(nil, { latest = " + latest + " }))";
                assertThat(Lua.run(Engines.stock(user, disk), LIST + upgrade)
                                .output()
                                .lines())
                        .containsExactlyInAnyOrderElementsOf(lines);
            } else {
                grin.upgrade(List.of(), latest);
            }

            Map<String, List<String>> after = contents(grin);
            assertThat(before.keySet().stream()
                            .filter(name ->
                                    after.containsKey(name) && !after.get(name).equals(before.get(name))))
                    .as("round %d: %s became %s, and the list was %s", round, before, after, lines)
                    .containsExactlyInAnyOrderElementsOf(listed);
            assertThat(grin.upgrades().values())
                    .as("left after %s became %s", before, after)
                    .allMatch(left -> !latest && left.wanted() == null);
        }
    }

    /** Publishing a tag again replaces its asset, or moves it if it has none. */
    private void publish(Random random, int number, String tag) {
        String dependency = number + 1 < PACKAGES && random.nextBoolean()
                ? "\"u/p" + (number + 1) + pick(random, RANGES) + "\""
                : "";
        Object[] files = {"lib/p.lua", "return " + edition++, "grin.json", "{\"dependencies\": [" + dependency + "]}"};
        Repository repository = user.github.repository("u/p" + number);
        if (number % 2 == 0) {
            user.github.release("u/p" + number, tag, files);
        } else if (number == 1) {
            repository.release(tag, files);
        } else {
            repository.tag(tag, files);
        }
    }

    /** The versions of each package, with their hashes. */
    private static Map<String, List<String>> contents(Grin grin) {
        Map<String, List<String>> contents = new TreeMap<>();
        for (Locked entry : grin.installed().present().packages()) {
            Download download = entry.download();
            contents.computeIfAbsent(entry.name().toString(), name -> new ArrayList<>())
                    .add(entry.version() + " " + download.sha256().substring(0, 8));
        }
        return contents;
    }

    private static String pick(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
