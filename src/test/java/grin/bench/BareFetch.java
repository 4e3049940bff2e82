package grin.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * The least that a Java program can do to put a {@link Graph} on a disk, as a yardstick for an install. It makes Grin's
 * three requests for each package, each package on a thread of its own, and unzips. It has no hashes, cache, lock or
 * journal. Its arguments are a folder and the packages to start with; it finds the others in their manifests.
 */
public final class BareFetch {
    private static final Pattern ASSET = Pattern.compile("\"browser_download_url\": ?\"([^\"]+)\"");
    private static final Pattern PACKAGE = Pattern.compile("bench/\\w+");

    private final Path folder;
    private final Set<String> begun = ConcurrentHashMap.newKeySet();

    private BareFetch(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] arguments) {
        new BareFetch(Path.of(arguments[0])).fetchAll(List.of(arguments).subList(1, arguments.length));
    }

    private void fetchAll(List<String> names) {
        List<String> mine = new ArrayList<>();
        for (String name : names) {
            if (begun.add(name)) {
                mine.add(name);
            }
        }
        List<CompletableFuture<Void>> fetches = new ArrayList<>();
        for (String name : mine) {
            fetches.add(CompletableFuture.runAsync(() -> fetchAll(fetch(name)), work -> new Thread(work).start()));
        }
        fetches.forEach(CompletableFuture::join);
    }

    /** Returns the packages that this one needs. */
    private List<String> fetch(String name) {
        try {
            String releases = new String(get(System.getenv("GRIN_GITHUB_API") + "/repos/" + name + "/releases"), UTF_8);
            byte[] zip =
                    Base64.getMimeDecoder().decode(get(all(ASSET, 1, releases).get(0)));
            Path top = folder.resolve(name);
            try (ZipInputStream entries = new ZipInputStream(new ByteArrayInputStream(zip))) {
                for (ZipEntry entry = entries.getNextEntry(); entry != null; entry = entries.getNextEntry()) {
                    Path file = top.resolve(entry.getName());
                    if (!entry.isDirectory()) {
                        Files.createDirectories(file.getParent());
                        Files.copy(entries, file);
                    }
                }
            }
            return all(PACKAGE, 0, Files.readString(top.resolve("grin.json")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] get(String url) throws IOException {
        try (InputStream body = URI.create(url).toURL().openStream()) {
            return body.readAllBytes();
        }
    }

    private static List<String> all(Pattern pattern, int group, String text) {
        List<String> found = new ArrayList<>();
        for (Matcher matcher = pattern.matcher(text); matcher.find(); ) {
            found.add(matcher.group(group));
        }
        return found;
    }
}
