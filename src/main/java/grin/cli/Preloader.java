package grin.cli;

import grin.core.Config;
import grin.core.Setting;
import grin.model.HomeRepository;
import grin.model.Sha256;
import grin.model.Spec;
import grin.net.Wire;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.util.List;

/**
 * Starts the libraries that a command is about to need, on another thread. The first use of each takes some hundredths
 * of a second, which then pass while the command reads its arguments and the computer, or waits for its first answer.
 * It connects to nothing and writes nothing.
 */
final class Preloader extends Thread {
    private static final List<String> DOWNLOADING_COMMANDS = List.of("install", "add", "upgrade", "try");
    private static final List<String> HASHING_COMMANDS = List.of("sync", "run");

    private final boolean downloads;
    private final boolean hashes;

    private Preloader(boolean downloads, boolean hashes) {
        super("grin-preloader");
        this.downloads = downloads;
        this.hashes = hashes;
        setDaemon(true);
    }

    static void startFor(String command) {
        boolean downloads = DOWNLOADING_COMMANDS.contains(command);
        boolean hashes = downloads || HASHING_COMMANDS.contains(command);
        if ((hashes || command.equals("list")) && Runtime.getRuntime().availableProcessors() > 1) {
            new Preloader(downloads, hashes).start();
        }
    }

    @Override
    public void run() {
        try {
            HomeRepository.name();
            Spec.parse("user/repo");
            if (downloads) {
                Wire.preload(Config.load(System.getenv()).text(Setting.GITHUB_API));
            }
            if (hashes) {
                Sha256.start();
                RuntimeFiles.version();
            }
        } catch (IOException | RuntimeException ignored) {
            // The command meets the same failure if it matters, and reports it.
        }
    }
}
