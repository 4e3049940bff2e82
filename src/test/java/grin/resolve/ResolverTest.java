package grin.resolve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.eclipsesource.json.JsonObject;
import grin.model.Download;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Version;
import grin.source.Release;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ResolverTest {
    /** Releases held in memory. */
    private static final class Shelf implements Catalog {
        final Map<String, Map<String, List<String>>> needs = new HashMap<>();
        final AtomicInteger questions = new AtomicInteger();

        Shelf has(String name, String tag, String... dependencies) {
            needs.computeIfAbsent(name, key -> new HashMap<>()).put(tag, List.of(dependencies));
            return this;
        }

        @Override
        public Requirement expand(Requirement requirement) {
            return requirement;
        }

        @Override
        public List<Release> list(Requirement requirement) {
            questions.incrementAndGet();
            Spec source = requirement.spec().source();
            return needs.getOrDefault(source.target(), Map.of()).keySet().stream()
                    .map(tag -> new Release(
                            source.repository(),
                            new Version(tag),
                            source,
                            Release.Standing.RELEASE,
                            null,
                            options -> Download.of(Download.Kind.ASSET, tag)))
                    .toList();
        }

        @Override
        public Contents open(PackageName name, Spec source, Download download, Options options) {
            questions.incrementAndGet();
            JsonObject manifest = new JsonObject()
                    .add("dependencies", Json.array(needs.get(name.toString()).get(download.url())));
            return new Contents(
                    download.withSha256(Sha256.of(manifest.toString().getBytes(UTF_8))),
                    Manifest.of(manifest, "grin.json"));
        }

        Lock resolve(Lock previous, String... specs) {
            return new Resolver(this, Limits.DEFAULT, Listener.SILENT)
                    .resolve(new Goal(Stream.of(specs).map(Requirement::parse).toList(), previous));
        }

        Lock resolve(String... specs) {
            return resolve(Lock.EMPTY, specs);
        }
    }

    private final Shelf shelf =
            new Shelf().has("u/lib", "1.0").has("u/lib", "1.5").has("u/lib", "2.0");

    private static List<String> ids(Lock lock) {
        return lock.packages().stream().map(entry -> entry.id().toString()).toList();
    }

    @Test
    void oneVersionIsSharedWhereItSuitsAll() {
        shelf.has("u/a", "1", "u/lib").has("u/b", "1", "u/c").has("u/c", "1", "u/lib@^1");
        assertThat(ids(shelf.resolve("u/a", "u/b"))).containsExactly("u/a/1", "u/b/1", "u/c/1", "u/lib/1.5");
    }

    @Test
    void otherwiseEachGetsTheHighestItAllows() {
        shelf.has("u/a", "1", "u/lib@^2").has("u/b", "1", "u/lib@^1");
        assertThat(ids(shelf.resolve("u/a", "u/b"))).containsExactly("u/a/1", "u/b/1", "u/lib/1.5", "u/lib/2.0");
    }

    @Test
    void aPinStandsBesideWhatWasAskedFor() {
        assertThat(ids(shelf.resolve("u/lib", "u/lib/1.0"))).containsExactly("u/lib/1.0", "u/lib/2.0");
    }

    @Test
    void theLockIsKeptWhileItSatisfies() {
        Lock old = shelf.resolve("u/lib@1.0");
        assertThat(ids(shelf.resolve(old, "u/lib@^1"))).containsExactly("u/lib/1.0");
        assertThat(ids(shelf.resolve(old, "u/lib@^1.2"))).containsExactly("u/lib/1.5");
    }

    @Test
    void aVersionThatNeedsAnOlderOneOfItselfSettles() {
        shelf.has("u/a", "2", "u/b").has("u/a", "1").has("u/b", "1", "u/a@1");
        assertThat(ids(shelf.resolve("u/a"))).containsExactly("u/a/1");
    }

    @Test
    void aBrokenVersionThatIsNotTakenDoesNoHarm() {
        shelf.has("u/lib", "3.0", "u/gone").has("u/a", "1", "u/lib@^1");
        assertThat(ids(shelf.resolve("u/lib", "u/a"))).containsExactly("u/a/1", "u/lib/1.5");
    }

    @Test
    void aFailureShowsItsChainAndTheVersionsThereAre() {
        shelf.has("u/a", "1", "u/b").has("u/b", "2", "u/lib@^7");
        assertThatThrownBy(() -> shelf.resolve("u/a"))
                .hasMessage(
                        "u/lib@^7: no version matches ^7. It has 2.0, 1.5, 1.0.\nIt is needed by u/b 2, which is needed by u/a 1.");
    }

    @Test
    void aGraphMayHaveAsManyPackagesAsTheLimitAndNoMore() {
        for (int i = 0; i <= 5000; i++) {
            shelf.has("u/p" + i, "1", i < 5000 ? new String[] {"u/p" + (i + 1)} : new String[0]);
        }
        assertThat(shelf.resolve("u/p1").packages()).hasSize(5000);
        assertThatThrownBy(() -> shelf.resolve("u/p0"))
                .hasMessageContaining("5,000 packages")
                .hasMessageContaining("limits.packages");
    }

    @Property(seed = "4", tries = 400)
    void everyRangeIsMetWithNoNeedlessCopyAndTheLockHolds(@ForAll long seed) {
        List<String> tags = List.of("1.0", "1.1", "1.2", "2.0", "2.1");
        List<String> ranges = List.of("*", "^1", "^2", "~1.1", ">=1.1", "<2.1", "1.0", "1.0 || 2.0");
        Random random = new Random(seed);
        Shelf graph = new Shelf();
        for (int i = 0; i < 7; i++) {
            for (String tag : tags) {
                graph.has(
                        "u/p" + i,
                        tag,
                        random.ints(0, 7)
                                .distinct()
                                .limit(random.nextInt(3))
                                .mapToObj(other -> "u/p" + other + "@" + ranges.get(random.nextInt(ranges.size())))
                                .toArray(String[]::new));
            }
        }
        Lock lock = graph.resolve("u/p0", "u/p1@^1");

        List<Lock.Edge> edges = new ArrayList<>(lock.requires());
        for (Locked entry : lock.packages()) {
            assertThat(entry.dependencies())
                    .hasSameSizeAs(graph.needs
                            .get(entry.name().toString())
                            .get(entry.version().tag()));
            edges.addAll(entry.dependencies());
        }
        assertThat(edges).allMatch(edge -> edge.requirement()
                .spec()
                .range()
                .allows(lock.get(edge.target()).version()));
        assertThat(lock.dependenciesFirst(Lock.targets(lock.requires()))).hasSameSizeAs(lock.packages());
        for (Locked entry : lock.packages()) {
            List<Range> asked = edges.stream()
                    .filter(edge -> edge.target().name().equals(entry.name()))
                    .map(edge -> edge.requirement().spec().range())
                    .toList();
            boolean oneWouldDo =
                    tags.stream().anyMatch(tag -> asked.stream().allMatch(range -> range.allows(new Version(tag))));
            assertThat(lock.versionsOf(entry.name()).size() == 1)
                    .as("%s in %s", entry, lock)
                    .isEqualTo(oneWouldDo);
        }

        Lock reread = LockFile.read(Json.parse(lock.toString().getBytes(UTF_8), "lock", Limits.DEFAULT), "lock");
        assertThat(reread).isEqualTo(lock).hasToString(lock.toString());
        graph.questions.set(0);
        assertThat(graph.resolve(reread, "u/p0", "u/p1@^1")).isEqualTo(lock);
        assertThat(graph.questions).hasValue(0);
    }
}
