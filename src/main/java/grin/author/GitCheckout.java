package grin.author;

import grin.model.PackageName;
import grin.model.Text;
import grin.model.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the GitHub origin, the tags and the current commit from a folder's {@code .git}. It reads the files directly, because
 * JGit would run {@code git} and write to the user's home to open the repository.
 */
final class GitCheckout {
    private static final String ORIGIN =
            "\\[remote \"origin\"][^\\[]*?\\burl\\s*=\\s*\\S*github[\\w.-]*[:/](\\S+?)(?:\\.git)?/?\\s";
    private static final String COMMIT = "[0-9a-f]{40}";

    private GitCheckout() {}

    /** Returns the GitHub repository that the folder was cloned from, or null if there is none. */
    static @Nullable PackageName origin(Path folder) throws IOException {
        Matcher url = Pattern.compile(ORIGIN).matcher(read(folder, "config") + "\n");
        return url.find() ? PackageName.tryParse(url.group(1)) : null;
    }

    /** Returns the commit that is checked out, or null if there is none. */
    static @Nullable String commit(Path folder) throws IOException {
        String head = read(folder, "HEAD");
        if (head.startsWith("ref: refs/")) {
            String ref = head.substring("ref: ".length());
            Matcher packed = Pattern.compile("(?m)^(" + COMMIT + ") " + Pattern.quote(ref) + "$")
                    .matcher(read(folder, "packed-refs"));
            head = read(folder, ref);
            head = head.isEmpty() && packed.find() ? packed.group(1) : head;
        }
        return head.matches(COMMIT) ? head : null;
    }

    /** Returns the tags, whether each has a file of its own or Git has packed them into one. */
    static List<Version> tags(Path folder) throws IOException {
        List<Version> tags = new ArrayList<>();
        Matcher packed = Pattern.compile("(?m)^" + COMMIT + " refs/tags/(\\S+)").matcher(read(folder, "packed-refs"));
        while (packed.find()) {
            tags.add(new Version(packed.group(1)));
        }
        Path loose = folder.resolve(".git/refs/tags");
        try (Stream<Path> files = Files.isDirectory(loose) ? Files.walk(loose) : Stream.of()) {
            files.filter(Files::isRegularFile)
                    .forEach(file -> tags.add(
                            new Version(loose.relativize(file).toString().replace('\\', '/'))));
        }
        return tags;
    }

    private static String read(Path folder, String name) throws IOException {
        Path file = folder.resolve(".git").resolve(name);
        return Files.isRegularFile(file) ? Text.decode(Files.readAllBytes(file)).strip() : "";
    }
}
