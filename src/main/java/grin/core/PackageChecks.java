package grin.core;

import grin.disk.GamePath;
import grin.disk.Quota;
import grin.infer.FileNames;
import grin.infer.Findings;
import grin.infer.LayoutInference;
import grin.infer.MissingModule;
import grin.infer.Submodule;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.resolve.Parallel;
import grin.source.IndexEntry;
import grin.store.Incoming;
import grin.store.Installed;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the packages that a change adds, before anything is written. It says what was inferred about each, and warns
 * of whatever would keep one from working. Where it can tell a command that would work, that ends the warning.
 */
final class PackageChecks {
    private static final int NAMES_SHOWN = 5;
    private static final int PARTS_SHOWN = 200;

    private final Installed installed;
    private final TrustedSources sources;
    private final Lock lock;
    private final FetchedPackages fetched;
    private final Listener log;

    PackageChecks(Installed installed, TrustedSources sources, Lock lock, FetchedPackages fetched, Listener log) {
        this.installed = installed;
        this.sources = sources;
        this.lock = lock;
        this.fetched = fetched;
        this.log = log;
    }

    /** The analyzer remembers its findings and its failures, so they are still reported in the packages' order. */
    private void reviewAhead(Locked entry) {
        try {
            sources.analyzer().review(entry, sources.download(entry));
        } catch (GrinException ignored) {
            // It is thrown again when that package's turn comes.
        }
    }

    void report() throws IOException {
        List<Locked> entries = new ArrayList<>(fetched.difference().added());
        entries.removeIf(entry -> !fetched.files().containsKey(entry.id()) || InstallerLine.isHeldBy(entry.source()));
        Parallel.onEachProcessor(entries, this::reviewAhead);
        for (Locked entry : entries) {
            Incoming files = Objects.requireNonNull(fetched.files().get(entry.id()));
            if (files.tree().find(Manifest.FILE) == null) {
                LayoutSummary.notes(entry, lock, sources.suggestions()).forEach(log::note);
            }
            Findings findings = sources.analyzer().review(entry, sources.download(entry));
            List<String> warnings = new ArrayList<>();
            checkContents(entry, files, findings, warnings);
            // A submodule that is left out is the likely cause of any missing module.
            if (warnings.isEmpty()) {
                checkModules(entry, findings, warnings);
            }
            checkFolder(entry, findings, warnings);
            warnings.forEach(warning -> log.warning(entry.name() + " " + Text.fromBytes(warning)));
            String offer = warnings.isEmpty() ? null : installerOffer(String.join("\n", warnings), entry);
            if (offer != null) {
                log.warning(offer);
            }
        }
    }

    /** An installer stands in for a package that was asked for, and not for another package's dependency. */
    private @Nullable String installerOffer(String complaint, Locked entry) {
        return lock.isDirect(entry.id()) && !InstallerLine.isHeldBy(entry.source())
                ? InstallerOffer.after(complaint, entry, sources)
                : null;
    }

    private void checkContents(Locked entry, Incoming files, Findings findings, List<String> warnings) {
        for (Submodule submodule : findings.submodules()) {
            PackageName repository = submodule.repository();
            boolean isThere = entry.layout().submodules().containsKey(Text.fromBytes(submodule.folder()))
                    || (repository != null && !lock.versionsOf(repository).isEmpty());
            if (!isThere) {
                warnings.add("lacks its submodule " + submodule.folder() + ", which Grin could not fetch."
                        + (repository == null
                                ? ""
                                : " " + sources.suggestions().install(Requirement.of(Spec.of(repository)))));
            }
        }
        if (!findings.lfsPointers().isEmpty()) {
            warnings.add("has Git LFS pointers in place of " + Text.joinAtMost(findings.lfsPointers(), NAMES_SHOWN)
                    + ". Ask its author for a release that has the files.");
        }
        // A manifest may describe a package of data, of help, or only of dependencies.
        boolean isDescribed = files.tree().find(Manifest.FILE) != null
                && (files.tree().paths().size() > 1 || !entry.dependencies().isEmpty());
        if (!findings.hasCode()
                && !isDescribed
                && lock.isDirect(entry.id())
                && entry.layout().submodules().isEmpty()
                && entry.at() == null) {
            warnings.add("has nothing to run or require. It holds "
                    + Text.joinAtMost(files.tree().paths(), NAMES_SHOWN) + ".");
        }
        if (findings.unbuilt() != null) {
            warnings.add("has to be built first: " + findings.unbuilt()
                    + " is not finished Lua. Ask its author for a release.");
        }
        if (findings.desktopUse() != null) {
            warnings.add(
                    "will fail to load: it uses " + findings.desktopUse() + ", and ComputerCraft does not have that.");
        }
        // A table says that each file in lib is a module. A repository may keep its helper programs there.
        Download download = entry.download();
        if (download != null
                && download.fileMap() != null
                && !findings.programsInLib().isEmpty()) {
            warnings.add("has programs among its modules, which require cannot load: "
                    + Text.joinAtMost(findings.programsInLib(), NAMES_SHOWN) + ".");
        }
        if (findings.isDataPack()) {
            warnings.add("is a data pack. It belongs in a world's datapacks folder, and not on a computer.");
        }
    }

    private void checkModules(Locked entry, Findings findings, List<String> warnings) throws IOException {
        List<MissingModule> absent = new ArrayList<>();
        List<String> absentElsewhere = new ArrayList<>();
        for (MissingModule missing : findings.missing()) {
            if (!missing.isCertain() || isAvailable(missing, entry)) {
                continue;
            }
            if (missing.isCentral()) {
                absent.add(missing);
            } else {
                absentElsewhere.add(missing.name());
            }
        }
        if (!absentElsewhere.isEmpty() && lock.isDirect(entry.id())) {
            log.note("Some parts of " + entry.name() + " load " + Text.joinAtMost(absentElsewhere, NAMES_SHOWN)
                    + ", which no installed package has.");
        }
        if (!absent.isEmpty()) {
            List<String> names = absent.stream().map(MissingModule::name).toList();
            warnings.add("loads " + Text.joinAtMost(names, NAMES_SHOWN) + " in "
                    + absent.get(0).file()
                    + ", and no installed package has " + (names.size() > 1 ? "those modules." : "that module.")
                    + remedy(entry, absent));
        }
    }

    private String remedy(Locked entry, List<MissingModule> absent) {
        MissingModule first = absent.get(0);
        String root = first.isFixedPath() ? null : first.root();
        IndexEntry provider = root == null ? null : sources.analyzer().providerOf(root, entry.name());
        if (provider != null) {
            return " " + sources.suggestions().install(Requirement.of(Spec.of(Spec.Kind.SHORT, provider.name())));
        }
        if (absent.stream().allMatch(MissingModule::isPlugin)) {
            Set<String> ignored = new LinkedHashSet<>(
                    Objects.requireNonNullElse(entry.options().ignore(), List.of()));
            absent.forEach(missing -> ignored.add(missing.file()));
            return " "
                    + sources.suggestions().install(entry, lock, Options.NONE.withList("ignore", List.copyOf(ignored)));
        }
        return "";
    }

    /** Whether the player's own files, or another package of the new lock, will give the code what it loads. */
    private boolean isAvailable(MissingModule missing, Locked owner) throws IOException {
        if ((missing.isFixedPath() || !missing.isRequired())
                && isModuleAt("", missing.path(), installed.disk()::isFile)) {
            return true;
        }
        for (String folder : owner.layout().submodules().keySet()) {
            if (FileNames.passesThrough(missing.path(), folder)) {
                return true;
            }
        }
        String libraryPath = missing.libraryPath();
        if (libraryPath == null) {
            return false;
        }
        for (Lock.Edge edge : owner.dependencies()) {
            if (hasModule(Objects.requireNonNull(lock.get(edge.target())), libraryPath)) {
                return true;
            }
        }
        for (Locked other : lock.packages()) {
            if (!other.id().equals(owner.id()) && hasModule(other, missing.path())) {
                return true;
            }
        }
        return false;
    }

    private boolean hasModule(Locked other, String module) throws IOException {
        String root = FileNames.root(module);
        if (root.equalsIgnoreCase(other.name().repo()) || other.layout().names().contains(root)) {
            return true;
        }
        Incoming incoming = fetched.files().get(other.id());
        if (incoming == null) {
            for (String folder : installed.folder(other).folders("lib")) {
                if (isModuleAt(folder, module, installed.disk()::isFile)) {
                    return true;
                }
            }
            return false;
        }
        List<String> folders = incoming.manifest().folders("lib", other.options());
        folders = folders != null ? folders : other.layout().folders("lib");
        for (String folder : folders != null ? folders : List.of("lib", ".")) {
            if (isModuleAt(
                    GamePath.clean(folder), module, path -> incoming.tree().find(path) != null)) {
                return true;
            }
        }
        return false;
    }

    private interface FileTest {
        boolean isFile(String path) throws IOException;
    }

    private static boolean isModuleAt(String folder, String module, FileTest files) throws IOException {
        String path = GamePath.child(folder, module);
        return files.isFile(path) || files.isFile(path + ".lua") || files.isFile(path + "/init.lua");
    }

    private void checkFolder(Locked entry, Findings findings, List<String> warnings) {
        String folder = findings.expectedFolder();
        if (folder != null && entry.at() == null) {
            Options placed = Options.NONE.with("at", folder);
            if (folder.equals("/") && !findings.bootFolder().isEmpty()) {
                String exported = Objects.requireNonNullElse(entry.options().export(), "");
                placed = placed.with("export", GamePath.clean(exported + "/" + findings.bootFolder()));
            }
            warnings.add((folder.equals("/")
                            ? "is an operating system, and works only at the top of the disk. "
                            : "expects to be in " + folder + ", and deletes the computer's other files when it runs. ")
                    + sources.suggestions().install(entry, lock, placed));
        }
    }

    /** The repository's namesake, else the largest part that leaves half the free space, else any that fits. */
    private static LayoutInference.@Nullable Part likeliestPart(
            List<LayoutInference.Part> parts, PackageName name, long freeSpace) {
        LayoutInference.Part best = null;
        for (LayoutInference.Part part : parts) {
            if (part.size() >= freeSpace) {
                continue;
            }
            if (FileNames.areAlike(part.name(), name.repo())) {
                return part;
            }
            if (best == null
                    || (part.size() <= freeSpace / 2 && (part.size() > best.size() || best.size() > freeSpace / 2))) {
                best = part;
            }
        }
        return best;
    }

    /** Adds to the refusal of a change that does not fit the other ways to install its largest package. */
    GrinException withPartsNamed(GrinException refusal, long quota) throws IOException {
        Locked largest = null;
        long largestSize = 0;
        for (Locked entry : fetched.difference().added()) {
            Incoming files = fetched.files().get(entry.id());
            if (files != null && files.tree().size() > largestSize) {
                largest = entry;
                largestSize = files.tree().size();
            }
        }
        if (largest == null || largest.options().programs() != null) {
            return refusal;
        }
        String message = refusal.getMessage() + describeParts(largest, quota);
        String offer = installerOffer(message, largest);
        return new GrinException(refusal.kind(), offer == null ? message : message + "\n" + offer, refusal);
    }

    private String describeParts(Locked largest, long quota) throws IOException {
        long freeSpace = quota - Math.max(Quota.usage(installed.disk(), ""), Quota.usage(RuntimeFiles.IMAGE, ""));
        List<LayoutInference.Part> parts = sources.analyzer().parts(largest, sources.download(largest));
        LayoutInference.Part fitting = likeliestPart(parts, largest.name(), freeSpace);
        if (fitting == null) {
            return "";
        }
        List<String> sizes = parts.stream()
                .map(part -> part.name() + " (" + (part.size() + 999) / 1000 + " kB)")
                .toList();
        Options chosen = Options.NONE.withList("program", List.of(fitting.name()));
        return "\n" + largest.name() + " has programs that can be installed on their own: "
                + Text.joinAtMost(sizes, PARTS_SHOWN) + ".\n"
                + sources.suggestions().install(largest, lock, chosen);
    }
}
