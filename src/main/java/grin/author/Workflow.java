package grin.author;

import grin.core.Grin;
import grin.model.PackageName;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Provides the GitHub Actions workflow that {@code grin init} gives to a package. The workflow downloads this version
 * of Grin from Grin's home repository, so a build that has no such repository has no workflow to give.
 */
final class Workflow {
    static final String FILE = ".github/workflows/grin.yml";
    static final String SCRIPT = ".github/grin.sh";

    /** The variable by which the workflow of Grin 2.0.0 chose the repository to build Grin from. */
    private static final String OLD_VARIABLE = "vars.GRIN_REPOSITORY ||";

    private Workflow() {}

    /** Returns the text of each file, by its path. */
    static Map<String, String> files(@Nullable PackageName home) throws IOException {
        Map<String, String> files = new LinkedHashMap<>();
        if (home != null) {
            files.put(FILE, Scaffold.template("workflow.yml", Map.of()));
            files.put(
                    SCRIPT,
                    Scaffold.template("grin.sh", Map.of("REPOSITORY", home.toString(), "VERSION", Grin.version())));
        }
        return files;
    }

    /** Returns what the author must do to get a workflow that works, or null if the folder has one. */
    static @Nullable String advice(Path folder, @Nullable PackageName home) throws IOException {
        Path file = folder.resolve(FILE);
        if (!Files.isRegularFile(file)) {
            return home != null
                    ? null
                    : "There is no GitHub workflow, because this build of Grin does not know where Grin's releases are."
                            + " To get one, run grin init again with a Grin from a release, or with one that was built"
                            + " with the Maven property grin.repository set to OWNER/REPO.";
        }
        return Text.decode(Files.readAllBytes(file)).contains(OLD_VARIABLE)
                ? FILE + " builds Grin from source, by default from a repository that does not have it. To get a"
                        + " workflow that downloads Grin, delete that file and run grin init again."
                : null;
    }
}
