package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * The environment, working folder and streams of one run of Grin. Commands take these from here instead of from {@code
 * System}, so a test can run them inside its own process.
 *
 * @param terminal whether input and output are a terminal
 * @param errorTerminal whether progress and errors go to one
 */
@API(status = API.Status.INTERNAL)
public record Invocation(
        Map<String, String> environment,
        Path workingFolder,
        InputStream in,
        PrintWriter out,
        PrintWriter err,
        boolean terminal,
        boolean errorTerminal) {

    static Invocation ofProcess() {
        boolean terminal = hasTerminal();
        // Java cannot tell whether standard error is a terminal, so the launcher passes that as a property.
        String errors = System.getProperty("grin.errorTerminal");
        return new Invocation(
                System.getenv(),
                Path.of("").toAbsolutePath(),
                System.in,
                new PrintWriter(new StandardOutput(), true, charsetOf("stdout", terminal)),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, charsetOf("stderr", terminal)),
                terminal,
                errors == null ? terminal : Boolean.parseBoolean(errors));
    }

    /** Output is UTF-8, except that a Windows console reads bytes in its own code page. */
    private static Charset charsetOf(String stream, boolean terminal) {
        if (File.separatorChar != '\\') {
            return UTF_8;
        }
        // Up to Java 18, this property is set for each stream that is a console. Later ones tell only of all together.
        String name = System.getProperty("sun." + stream + ".encoding");
        if (name != null && Charset.isSupported(name)) {
            return Charset.forName(name);
        }
        Console console = terminal ? System.console() : null;
        return console != null && name == null ? console.charset() : UTF_8;
    }

    /** Up to Java 21, a console exists only on a terminal. Later versions may always have one, so it is asked. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    /** Whether standard error may have progress bars. */
    boolean canRedraw() {
        return errorTerminal && !environment.getOrDefault("TERM", "").equals("dumb");
    }

    boolean colours() {
        return canRedraw() && environment.getOrDefault("NO_COLOR", "").isEmpty();
    }
}
