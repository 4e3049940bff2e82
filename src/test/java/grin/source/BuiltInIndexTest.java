package grin.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rules that an edit to the built-in index must keep. The packages themselves are not fetched here. */
class BuiltInIndexTest extends SourceFixture {
    private static final Path FILE = Path.of("lua-api/index.json");
    private static final int MAX_BYTES = 10_000;

    private List<IndexEntry> entries() {
        return open().search(List.of());
    }

    private static JsonObject packages(Path index) throws IOException {
        return Json.parse(Files.readString(index)).asObject().get("packages").asObject();
    }

    @Test
    void itDescribesAtLeastSixtyRepositoriesInLittleSpace() throws IOException {
        assertThat(entries().stream().map(entry -> entry.requirement().name()).distinct())
                .hasSizeGreaterThanOrEqualTo(60);
        assertThat(entries()).noneMatch(entry -> entry.description().isEmpty());
        assertThat(Files.size(FILE)).isLessThan(MAX_BYTES);
    }

    @Test
    void everyEntryIsReadAndTheNamesAreInOrder() throws IOException {
        List<String> names = packages(FILE).names();

        assertThat(entries()).extracting(IndexEntry::name).isEqualTo(names);
        assertThat(names).allMatch(name -> name.matches("[a-z][a-z0-9-]*"));
        assertThat(said).isEmpty();
    }

    /** An index's reader passes over a field that it does not know, so a misspelt one would go unnoticed. */
    @Test
    void noFieldIsMisspelt() throws IOException {
        for (JsonObject.Member entry : packages(FILE)) {
            assertThat(entry.getValue().asObject().names())
                    .as(entry.getName())
                    .isSubsetOf(List.of(("description from provides program at keep allFiles "
                                    + "export include ignore bin lib asset dependencies")
                            .split(" ", -1)));
        }
    }

    @Test
    void aModuleHasOneProviderAndARepositoryOneRecipe() {
        assertThat(entries().stream().flatMap(entry -> entry.provides().stream()))
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .noneMatch(module -> module.contains(".") || module.contains("/"));
        assertThat(entries())
                .filteredOn(entry -> entry.requirement().options().programs() == null)
                .extracting(entry -> entry.requirement().name())
                .doesNotHaveDuplicates();
    }

    /** ClamShell came whole before there was inference, and {@code allFiles} keeps it so. */
    @Test
    void theReleasedNamesStillChooseTheSameFiles() throws IOException {
        JsonObject released = packages(Path.of("src/test/resources/released/2.0.0/index.json"));
        released.get("clamshell").asObject().set("allFiles", true);
        JsonObject current = packages(FILE);

        assertThat(released).hasSize(10).allSatisfy(entry -> assertThat(current.get(entry.getName())
                        .asObject()
                        .remove("provides")
                        .remove("description"))
                .containsExactlyInAnyOrderElementsOf(entry.getValue().asObject().remove("description")));
    }
}
