package grin.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cleaning the cache takes turns with using it, between processes. */
class CacheLockTest {
    @TempDir
    Path folder;

    /** Another process, which uses or cleans a cache until its input ends. */
    public static void main(String[] arguments) throws IOException {
        Path cache = Path.of(arguments[1]);
        Closeable lock = arguments[0].equals("use")
                ? CacheLock.acquireShared(cache)
                : CacheLock.acquireExclusive(cache, () -> System.out.println("waiting"));
        System.out.println("holding");
        System.in.readAllBytes();
        lock.close();
    }

    private Process start(String role) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        CacheLockTest.class.getName(),
                        role,
                        folder.toString())
                .start();
    }

    @Test
    void anotherProcessSharesTheCacheAndKeepsItFromBeingCleaned() throws IOException {
        Process user = start("use");
        try {
            assertThat(user.inputReader().readLine()).isEqualTo("holding");
            CacheLock.acquireShared(folder).close();

            AtomicInteger waits = new AtomicInteger();
            CacheLock.acquireExclusive(folder, () -> {
                        waits.incrementAndGet();
                        user.destroyForcibly();
                    })
                    .close();

            assertThat(waits).hasValue(1);
        } finally {
            user.destroyForcibly();
        }
    }

    @Test
    void aCleanerWaitsForTheLastUserOfAnotherProcess() throws IOException {
        Closeable first = CacheLock.acquireShared(folder);
        Closeable last = CacheLock.acquireShared(folder);
        first.close();
        Process cleaner = start("clean");
        try {
            assertThat(cleaner.inputReader().readLine()).isEqualTo("waiting");
            last.close();
            assertThat(cleaner.inputReader().readLine()).isEqualTo("holding");
        } finally {
            cleaner.destroyForcibly();
        }
    }
}
