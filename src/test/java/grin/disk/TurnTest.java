package grin.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TurnTest {
    /** Another process, which holds a folder's turn until its input ends. */
    public static void main(String[] arguments) throws IOException {
        Closeable turn = new FolderDisk(Path.of(arguments[0])).takeTurn(() -> {});
        System.out.println("holding");
        System.in.readAllBytes();
        turn.close();
    }

    @Test
    void aTurnWaitsForAnotherProcessAndSurvivesItsDeath(@TempDir Path folder) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process other = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), TurnTest.class.getName(), folder.toString())
                .start();
        try {
            assertThat(other.inputReader().readLine()).isEqualTo("holding");
            AtomicBoolean waited = new AtomicBoolean();
            Closeable turn = new FolderDisk(folder).takeTurn(() -> {
                waited.set(true);
                other.destroyForcibly();
            });
            turn.close();

            assertThat(waited).isTrue();
            assertThat(folder).isEmptyDirectory();
        } finally {
            other.destroyForcibly();
        }
    }
}
