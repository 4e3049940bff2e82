package grin.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderLockTest {
    /** Another process, which holds a folder lock until its input ends. */
    public static void main(String[] arguments) throws IOException {
        Closeable lock = new FolderDisk(Path.of(arguments[0])).lockFolder(() -> {});
        System.out.println("holding");
        System.in.readAllBytes();
        lock.close();
    }

    @Test
    void theLockWaitsForAnotherProcessAndSurvivesItsDeath(@TempDir Path folder) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process other = new ProcessBuilder(
                        java,
                        "-cp",
                        System.getProperty("java.class.path"),
                        FolderLockTest.class.getName(),
                        folder.toString())
                .start();
        try {
            assertThat(other.inputReader().readLine()).isEqualTo("holding");
            AtomicBoolean waited = new AtomicBoolean();
            Closeable lock = new FolderDisk(folder).lockFolder(() -> {
                waited.set(true);
                other.destroyForcibly();
            });
            lock.close();

            assertThat(waited).isTrue();
            assertThat(folder).isEmptyDirectory();
        } finally {
            other.destroyForcibly();
        }
    }
}
