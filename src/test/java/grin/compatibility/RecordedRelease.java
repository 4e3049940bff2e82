package grin.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The listings and installers that {@link ReleaseRecorder} kept of one released version. */
record RecordedRelease(String version) {
    static final String JAVA_API = "java-api.txt";
    static final String COMMANDS = "commands.txt";
    static final String LUA_API = "lua-api.txt";
    static final String EMBEDDED_INSTALLER = "install-embedded.lua";
    static final String DOWNLOADING_INSTALLER = "install-downloading.lua";
    /** The release asset of the library that the installers' program needs. */
    static final String LIBRARY_ASSET = "loud.zip.base64";
    /** Stands in an installer for the address of the stand-in GitHub, whose port differs from run to run. */
    static final String GITHUB_PLACEHOLDER = "http://github.invalid";

    private static final Path FOLDER = Path.of("src/test/resources/released");

    static List<RecordedRelease> all() throws IOException {
        try (Stream<Path> folders = Files.list(FOLDER)) {
            return folders.filter(Files::isDirectory)
                    .map(folder -> new RecordedRelease(folder.getFileName().toString()))
                    .toList();
        }
    }

    Path folder() {
        return FOLDER.resolve(version);
    }

    String text(String file) {
        return User.read(folder().resolve(file));
    }

    List<String> lines(String file) {
        List<String> lines = text(file).lines().toList();
        assertThat(lines).as("%s of %s", file, version).isNotEmpty();
        return lines;
    }
}
