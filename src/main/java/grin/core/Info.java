package grin.core;

import com.eclipsesource.json.JsonValue;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Text;
import grin.model.Version;
import grin.source.Release;
import grin.store.PackageFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a package.
 *
 * @param description empty if it has none, or is not installed
 * @param versions highest first: those known when it was installed, or if it is not, those at its source now
 */
@API(status = API.Status.STABLE)
public record Info(PackageName name, String description, List<Copy> installed, List<String> versions) {
    /**
     * One installed version.
     *
     * @param size what it takes of the disk, as the game counts
     * @param programs the paths of its programs on the computer
     */
    public record Copy(InstalledPackage of, long size, List<PackageId> neededBy, List<String> programs) {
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
            if (name == null && programs.size() == 1) {
                return programs.get(0);
            }
            List<String> commands =
                    programs.stream().map(PackageFolder::command).toList();
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    programs.isEmpty()
                            ? of + " has no program. If it is a library, install it and require it."
                            : of + " has no program called " + (name == null ? repo : name) + ". Choose one of "
                                    + Text.some(commands, 20) + " with --program NAME.");
        }
    }

    static Info of(Road road, String text) throws IOException {
        List<Locked> entries = Lookup.installed(road, text);
        entries.removeIf(entry -> !road.installed.has(entry.id()));
        if (entries.isEmpty()) {
            return fromSource(road, road.named(Requirement.parse(text)));
        }
        entries.sort((a, b) -> b.version().compareTo(a.version()));
        Lock lock = road.installed.present();
        PackageName name = entries.get(0).name();
        TreeSet<Version> versions = new TreeSet<>();
        for (JsonValue release : StoredReleases.read(road.installed, name)) {
            versions.add(new Version(release.asObject().getString("tag_name", "")));
        }
        List<Copy> copies = new ArrayList<>();
        for (Locked entry : entries) {
            PackageFolder folder = road.installed.folder(entry);
            versions.add(entry.version());
            copies.add(new Copy(
                    InstalledPackage.of(entry, lock, road.setup.layout),
                    folder.size(),
                    lock.dependents(entry.id()).stream().map(Locked::id).toList(),
                    folder.programs()));
        }
        String description =
                road.installed.folder(entries.get(0)).manifestOrEmpty().description();
        return new Info(name, Objects.requireNonNullElse(description, ""), copies, highestFirst(versions));
    }

    private static Info fromSource(Road road, Requirement requirement) {
        if (Install.isBuiltIn(requirement)) {
            return new Info(PackageName.BUILT_IN, "Built in, and always there.", List.of(), List.of(Grin.version()));
        }
        PackageName name = Install.best(road, requirement).name();
        TreeSet<Version> versions = new TreeSet<>();
        for (Release release : road.supply.list(requirement)) {
            versions.add(release.version());
        }
        return new Info(name, "", List.of(), highestFirst(versions));
    }

    private static List<String> highestFirst(TreeSet<Version> versions) {
        return versions.descendingSet().stream().map(Version::tag).toList();
    }
}
