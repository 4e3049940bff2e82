package grin.cli;

import grin.model.GrinException;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags that choose which files of a package to take, such as {@code --asset} and {@code --include}. It combines
 * them with the specs on the command line into requirements, and reports a bad one as a usage error.
 */
final class RequirementOptions {
    @Option(names = "--asset", paramLabel = "GLOB", order = 10, description = "The release asset to take.")
    @Nullable
    String asset;

    @Option(names = "--export", paramLabel = "FOLDER", order = 11, description = "The subfolder that is the package.")
    @Nullable
    String export;

    @Option(names = "--include", paramLabel = "GLOB", order = 12, description = "Keep only these files. Repeatable.")
    @Nullable
    List<String> include;

    @Option(names = "--ignore", paramLabel = "GLOB", order = 13, description = "Leave these files out. Repeatable.")
    @Nullable
    List<String> ignore;

    @Option(
            names = {"--resource", "--resources"},
            paramLabel = "NAME",
            split = ",",
            order = 14,
            description = "Take only these named parts.")
    @Nullable
    List<String> resources;

    @Option(names = "--sha256", paramLabel = "HEX", order = 15, description = "The hash that the download must have.")
    @Nullable
    String sha256;

    @Option(
            names = "--name",
            paramLabel = "USER/REPO",
            order = 16,
            description = "The name for a package that is not from GitHub.")
    @Nullable
    String name;

    /** A command on a world reads its specs once for each computer, on several threads. */
    private final Set<String> notesGiven = ConcurrentHashMap.newKeySet();

    List<Requirement> toRequirements(List<String> specs, Subcommand command) {
        if (specs.size() > 1 && (sha256 != null || name != null)) {
            throw new Subcommand.UsageException("--sha256 and --name are about one package, so give one at a time.");
        }
        List<Requirement> requirements = new ArrayList<>();
        for (String spec : specs) {
            Requirement requirement = toRequirement(spec, command);
            String note = RangeNote.of(spec, requirement.spec());
            if (note != null && notesGiven.add(note)) {
                command.reporter().note(note);
            }
            requirements.add(requirement);
        }
        return requirements;
    }

    Requirement toRequirement(String spec, Subcommand command) {
        try {
            Options options = Options.NONE
                    .with("asset", asset)
                    .with("export", export)
                    .with("sha256", sha256)
                    .with("name", name)
                    .withList("include", include)
                    .withList("ignore", ignore)
                    .withList("resources", resources);
            return new Requirement(Spec.parse(isLocalFile(spec, command) ? "./" + spec : spec), options);
        } catch (GrinException e) {
            throw new Subcommand.UsageException(e.getMessage());
        }
    }

    /**
     * Whether the spec names an archive or Lua file in the working folder, which needs no {@code ./}. A folder does
     * need it, since it could be mistaken for {@code user/repo}.
     */
    private static boolean isLocalFile(String spec, Subcommand command) {
        boolean hasKnownExtension = false;
        for (String extension : List.of(".zip", ".base64", ".gz", ".tgz", ".tar", ".lua")) {
            hasKnownExtension |= spec.endsWith(extension);
        }
        return hasKnownExtension
                && !spec.contains(":")
                && !spec.startsWith("/")
                && Files.isRegularFile(command.path(spec));
    }
}
