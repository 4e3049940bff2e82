package grin.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.core.Grin;
import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/**
 * Whatever bundles a library carries that library's licence and notices. If this fails after a dependency was added or
 * upgraded, copy the texts from the library's jar, or from its repository, into {@code THIRD-PARTY.txt}.
 */
class ThirdPartyLicencesIT {
    private static final String NAME = "THIRD-PARTY.txt";
    private static final String RELEASE = "grin-" + Grin.version();
    private static final Pattern LEGAL_FILE = Pattern.compile("(.*/)?((LICENSE|NOTICE|COPYING)[^/]*|about\\.html)");

    private final String notices = User.read(Path.of(NAME));

    @Test
    void everyJarThatBundlesLibrariesAndTheArchiveCarryTheFile() throws IOException {
        for (String jar : List.of("grin.jar", RELEASE + "-relocated.jar", RELEASE + "-relocated-all.jar")) {
            try (ZipFile zip = new ZipFile("target/" + jar)) {
                assertThat(read(zip, "META-INF/" + NAME)).as(jar).isEqualTo(notices);
                assertThat(zip.stream().map(ZipEntry::getName))
                        .as("files of a library that would pass for the licence of " + jar)
                        .noneMatch(name -> !name.startsWith("grin/")
                                && LEGAL_FILE.matcher(name).matches());
            }
        }
        try (ZipFile zip = new ZipFile("target/" + RELEASE + ".zip")) {
            assertThat(read(zip, RELEASE + "/" + NAME)).isEqualTo(notices);
        }
    }

    /** The relocated jars are made from {@code grin.jar}, so they bundle nothing that it does not. */
    @Test
    void everyBundledClassComesFromALibraryWhoseLicenceIsGiven() throws IOException {
        Set<String> bundled = classesIn(Path.of("target/grin.jar"));
        bundled.removeAll(classesIn(Path.of("target", RELEASE + ".jar")));
        assertThat(bundled).isNotEmpty();

        for (Path entry : ModClassLoader.CLASS_PATH) {
            if (Files.isRegularFile(entry) && bundled.removeAll(classesIn(entry))) {
                checkLibrary(entry);
            }
        }

        assertThat(bundled).as("bundled classes of no known library").isEmpty();
    }

    private void checkLibrary(Path library) throws IOException {
        // Maven keeps a jar in GROUP/ARTIFACT/VERSION/.
        String artifact = library.getParent().getParent().getFileName().toString();
        String section = "(?m)^[\\w.-]+:" + Pattern.quote(artifact) + "\\R(?:\\S+:\\S+\\R)*=+\\R+Licence: ";
        assertThat(Pattern.compile(section).matcher(notices).find())
                .as("%s has a section that names the licence of %s", NAME, artifact)
                .isTrue();
        try (ZipFile zip = new ZipFile(library.toFile())) {
            for (ZipEntry file : Collections.list(zip.entries())) {
                if (LEGAL_FILE.matcher(file.getName()).matches()) {
                    assertThat(wording(notices).contains(wording(read(zip, file.getName()))))
                            .as("%s has the text of %s in %s", NAME, file, artifact)
                            .isTrue();
                }
            }
        }
    }

    /** Drops what differs between copies of one licence: markup, layout, punctuation, and http against https. */
    private static String wording(String text) {
        return text.replaceAll("(?s)<head>.*</head>|<[^<>]*>", "")
                .replace("https:", "http:")
                .replaceAll("\\W+", "");
    }

    private static Set<String> classesIn(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class"))
                    .collect(Collectors.toCollection(HashSet::new));
        }
    }

    private static String read(ZipFile zip, String name) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        assertThat(entry).as("%s in %s", name, zip.getName()).isNotNull();
        return new String(zip.getInputStream(entry).readAllBytes(), UTF_8);
    }
}
