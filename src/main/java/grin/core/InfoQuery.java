package grin.core;

import com.eclipsesource.json.JsonValue;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.source.CatalogueEntry;
import grin.source.Release;
import grin.store.Installed;
import grin.store.PackageFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Answers {@code info}. An installed package is described from the disk, and only any other costs a request. */
final class InfoQuery {
    private final Installed installed;
    private final PackageLookup lookup;
    private final UserRequirements userRequirements;
    private final TrustedSources sources;

    InfoQuery(Installed installed, PackageLookup lookup, UserRequirements userRequirements, TrustedSources sources) {
        this.installed = installed;
        this.lookup = lookup;
        this.userRequirements = userRequirements;
        this.sources = sources;
    }

    Info describe(String name) throws IOException {
        List<Locked> entries = lookup.find(name);
        entries.removeIf(entry -> !installed.has(entry.id()));
        CatalogueEntry listed = entries.isEmpty() ? sources.catalogueEntry(Spec.parse(name)) : null;
        if (listed != null) {
            List<String> versions = Stream.ofNullable(listed.version()).toList();
            return new Info(listed.packageName(), listed.details(), List.of(), versions);
        }
        return entries.isEmpty() ? fromSource(userRequirements.complete(Requirement.parse(name))) : fromDisk(entries);
    }

    private Info fromDisk(List<Locked> entries) throws IOException {
        entries.sort((a, b) -> b.version().compareTo(a.version()));
        Lock lock = installed.present();
        PackageName name = entries.get(0).name();
        NavigableSet<Version> versions = new TreeSet<>();
        for (JsonValue release : StoredReleases.read(installed, name)) {
            versions.add(new Version(release.asObject().getString("tag_name", "")));
        }
        List<Info.Copy> copies = new ArrayList<>();
        for (Locked entry : entries) {
            PackageFolder folder = installed.folder(entry);
            versions.add(entry.version());
            copies.add(new Info.Copy(
                    InstalledPackage.of(entry, lock, installed.layout()),
                    folder.size(),
                    lock.dependents(entry.id()).stream().map(Locked::id).toList(),
                    folder.programs(),
                    entry.layout()));
        }
        String description = installed.folder(entries.get(0)).manifestOrEmpty().description();
        return new Info(name, Objects.requireNonNullElse(description, ""), copies, highestFirst(versions));
    }

    private Info fromSource(Requirement requirement) {
        if (UserRequirements.isBuiltIn(requirement)) {
            return new Info(PackageName.BUILT_IN, "Built in, and always there.", List.of(), List.of(Grin.version()));
        }
        PackageName name = sources.bestRelease(requirement).name();
        NavigableSet<Version> versions = new TreeSet<>();
        for (Release release : sources.list(requirement)) {
            versions.add(release.version());
        }
        return new Info(name, "", List.of(), highestFirst(versions));
    }

    private static List<String> highestFirst(NavigableSet<Version> versions) {
        return versions.descendingSet().stream().map(Version::tag).toList();
    }
}
