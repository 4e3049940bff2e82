package grin.cli;

import java.nio.file.Path;
import org.apiguardian.api.API;

/**
 * The entry point that {@code grin.cmd} starts. The launcher hands over its command line in an environment variable,
 * because java.exe would replace the glob in {@code --include *.lua} with the names of files, and every letter outside
 * the system's code page with a question mark.
 */
@API(status = API.Status.INTERNAL)
public final class WindowsMain {
    private WindowsMain() {}

    public static void main(String[] unused) {
        String line = System.getenv("GRIN_COMMAND_LINE");
        Main.main(WindowsCommandLine.arguments(line == null ? "" : line, Path.of(""))
                .toArray(new String[0]));
    }
}
