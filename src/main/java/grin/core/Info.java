package grin.core;

import grin.infer.FileNames;
import grin.model.GrinException;
import grin.model.PackageId;
import grin.model.PackageLayout;
import grin.model.PackageName;
import grin.model.Text;
import grin.store.PackageFolder;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Grin#info} knows of a package: its installed versions, and the versions that there are.
 *
 * @param description empty if it has none, or is not installed
 * @param versions highest first. For an installed package they are those that were known when it was installed, and
 *     for any other, those at its source now
 */
@API(status = API.Status.STABLE)
public record Info(PackageName name, String description, List<Copy> installed, List<String> versions) {
    /**
     * One installed version.
     *
     * @param size what it takes of the disk, as the game counts
     * @param programs the paths of its programs on the computer
     * @param layout what Grin inferred about it
     */
    public record Copy(
            InstalledPackage of, long size, List<PackageId> neededBy, List<String> programs, PackageLayout layout) {
        /** A version about which nothing was inferred. */
        public Copy(InstalledPackage of, long size, List<PackageId> neededBy, List<String> programs) {
            this(of, size, neededBy, programs, PackageLayout.NONE);
        }

        /** The programs without the modules and installers that inference found among them. */
        public List<String> likelyPrograms() {
            List<String> inferred = layout.programs();
            return inferred == null
                    ? programs
                    : programs.stream()
                            .filter(path -> inferred.stream().anyMatch(file -> path.endsWith("/" + Text.asBytes(file))))
                            .toList();
        }

        /** The path of the named program; with no name, of the one named after the package, or of its only one. */
        public String program(@Nullable String name) {
            String repo = of.name().repo();
            for (String wanted : name == null ? List.of(repo, "main") : List.of(name, PackageFolder.command(name))) {
                for (String program : programs) {
                    if (PackageFolder.command(program).equalsIgnoreCase(wanted)) {
                        return program;
                    }
                }
            }
            List<String> likely = likelyPrograms().isEmpty() ? programs : likelyPrograms();
            for (String program : name == null ? likely : List.<String>of()) {
                if (likely.size() == 1 || FileNames.areAlike(PackageFolder.command(program), repo)) {
                    return program;
                }
            }
            List<String> commands =
                    programs.stream().map(PackageFolder::command).toList();
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    programs.isEmpty()
                            ? of + " has no program. If it is a library, install it and require it."
                            : of + " has no program called " + (name == null ? repo : name) + ". Choose one of "
                                    + Text.joinAtMost(commands, 20) + " with --program NAME.");
        }
    }
}
