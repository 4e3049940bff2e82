package grin.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheTest {
    private Cache cache;

    @BeforeEach
    void open(@TempDir Path home) {
        cache = new Cache(home.resolve("cache"));
    }

    private Cache.Blob add(String text) {
        return cache.add(file -> Files.writeString(file, text));
    }

    @Test
    void aDownloadIsFoundByHashAndByKey() {
        Cache.Blob blob = add("hello");
        cache.link("https://example.com/a?secret", blob, "a");

        assertThat(cache.find(blob.sha256())).isEqualTo(blob);
        assertThat(cache.findByKey("https://example.com/a?secret")).isEqualTo(blob);
        assertThat(cache.list()).containsExactly(new Cache.Entry(blob.sha256(), 5, "a"));
    }

    @Test
    void whatIsDamagedIsMissingUntilAddedAgain() throws IOException {
        Cache.Blob blob = add("hello");
        cache.savePage("list", new Cache.Page("etag", "[1]"));
        assertThat(cache.page("list")).isEqualTo(new Cache.Page("etag", "[1]"));

        try (Stream<Path> files = Files.walk(cache.folder())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.writeString(file, Files.readString(file) + "!");
            }
        }

        assertThat(cache.page("list")).isNull();
        assertThat(cache.find(blob.sha256())).isNull();
        assertThat(add("hello").file()).hasContent("hello");
    }

    @Test
    void aFailedDownloadLeavesNothing() {
        assertThatThrownBy(() -> cache.add(file -> {
                    Files.writeString(file, "half");
                    throw new IOException("disk full");
                }))
                .hasMessageContaining("disk full");

        assertThat(cache.clean(() -> {})).isZero();
    }

    @Test
    void racingWritersAgree() {
        assertThat(IntStream.range(0, 50).parallel().mapToObj(i -> add("same")).distinct())
                .hasSize(1);
    }

    @Test
    void cleaningWaitsForWhoeverUsesTheCache() throws Exception {
        CountDownLatch waiting = new CountDownLatch(1);
        CompletableFuture<Long> freed;
        try (Closeable unused = cache.use()) {
            Cache.Blob blob = add("hello");
            freed = CompletableFuture.supplyAsync(() -> cache.clean(waiting::countDown));
            waiting.await();
            assertThat(blob.file()).exists();
        }

        assertThat(freed.get()).isEqualTo(5);
        assertThat(cache.list()).isEmpty();
    }
}
