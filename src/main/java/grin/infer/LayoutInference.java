package grin.infer;

import grin.archive.Tree;
import grin.disk.GamePath;
import grin.disk.Quota;
import grin.model.Download;
import grin.model.Fields;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageLayout;
import grin.model.PackageName;
import grin.model.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Decides the layout of one download, and looks at the result. It is a function of the files, the package's name and the
 * options, and of which modules the indexes provide, so both engines come to the same decision.
 */
@API(status = API.Status.INTERNAL)
public final class LayoutInference {
    /**
     * A download, and what is already known about how to install it.
     *
     * @param files what {@code export}, {@code include} and {@code ignore} have left
     * @param manifest {@link Manifest#EMPTY} if there is none
     * @param recipe the options of an index's entry for the repository. They may add files and folders, and take none away
     */
    public record Subject(
            PackageName name, Download.Kind kind, Tree files, Manifest manifest, Options options, Options recipe) {
        public boolean hasManifest() {
            return files.find(Manifest.FILE) != null;
        }
    }

    /** One choice for {@code --program}, and the space that it takes on a computer's disk. */
    public record Part(String name, long size) {}

    /**
     * What was decided, and what could keep the result from working.
     */
    public record Decision(PackageLayout layout, Findings findings) {}

    /**
     * How the authors say to install the package.
     *
     * @param script the installer at the top of the download
     * @param readmeLines the {@code wget} and {@code pastebin} lines of its README
     */
    public record Installers(@Nullable String script, List<String> readmeLines) {}

    private final Subject subject;
    private final Predicate<String> isForeign;
    private final PackageCode download;

    /** The predicate tells the module names that an index says another package provides. */
    public LayoutInference(Subject subject, Predicate<String> isForeign) {
        this.subject = subject;
        this.isForeign = isForeign;
        this.download = new PackageCode(
                renamed(subject.files(), renames()), subject.name().repo());
    }

    /** The files that a layout gives. Applying it to its own result changes nothing. */
    public static Tree apply(PackageLayout layout, Tree files) {
        if (layout.isEmpty()) {
            return files;
        }
        Set<String> omitted = new HashSet<>();
        layout.omitted().forEach(path -> omitted.add(Text.asBytes(path)));
        return renamed(files, layout.renamed()).filter(path -> {
            String holder = path;
            while (!holder.isEmpty() && !omitted.contains(holder)) {
                holder = FileNames.folder(holder);
            }
            return holder.isEmpty();
        });
    }

    private static Tree renamed(Tree files, Map<String, String> renames) {
        Tree renamed = files;
        for (Map.Entry<String, String> rename : renames.entrySet()) {
            renamed = renamed.renaming(Text.asBytes(rename.getKey()), Text.asBytes(rename.getValue()));
        }
        return renamed;
    }

    /** A single file gets the name that it is run or required by. */
    private Map<String, String> renames() {
        List<String> paths = subject.files().paths();
        String name = paths.size() == 1 && !paths.get(0).contains("/") ? Text.fromBytes(paths.get(0)) : "";
        return subject.kind() != Download.Kind.FILE || FileNames.plain(name).equals(name)
                ? Map.of()
                : Map.of(name, FileNames.plain(name));
    }

    /**
     * Decides the layout. A package with a manifest gets only what {@code --program} leaves out.
     *
     * @param keepsStartupOn whether an earlier version is installed whose startup runs unless it was turned off
     */
    public Decision decide(boolean keepsStartupOn) {
        PackageCode code = download.only(filesWanted()::contains);
        EntryPoints entryPoints = entryPoints(code, PackageLayout.NONE);
        List<String> programs = subject.options().programs();
        if (programs != null) {
            ProgramSelector selector = new ProgramSelector(code, entryPoints, locator(code, entryPoints));
            List<String> chosen = new ArrayList<>();
            programs.forEach(name -> chosen.addAll(selector.find(Text.asBytes(name))));
            Set<String> selected = selector.filesOf(chosen);
            selected.addAll(filesOfManifest());
            code = code.only(selected::contains);
            entryPoints = withFoldersOf(chosen, code, entryPoints(code, PackageLayout.NONE));
        }
        PathLocator locator = locator(code, entryPoints);
        LayoutWriter layout = new LayoutWriter(code, entryPoints, locator);
        layout.addOmissions(download);
        if (!subject.hasManifest()) {
            layout.addRenames(renames());
            layout.addEntryPoints(subject.kind() == Download.Kind.SOURCE, keepsStartupOn);
            layout.addFixedPaths();
        }
        return new Decision(PackageLayout.read(new Fields(layout.toJson())), findings(code, entryPoints, locator));
    }

    /** Looks at the package as a layout that was decided earlier installs it. */
    public Findings review(PackageLayout layout) {
        Set<String> installed = new HashSet<>(apply(layout, subject.files()).paths());
        PackageCode code = download.only(
                path -> installed.contains(path) || download.paths().size() == 1);
        EntryPoints entryPoints = entryPoints(code, layout);
        return findings(code, entryPoints, locator(code, entryPoints));
    }

    /** The programs or roles that could be installed on their own, the main one first. */
    public List<Part> parts() {
        PackageCode code = download.only(filesWanted()::contains);
        EntryPoints entryPoints = entryPoints(code, PackageLayout.NONE);
        ProgramSelector selector = new ProgramSelector(code, entryPoints, locator(code, entryPoints));
        List<Part> parts = new ArrayList<>();
        for (String name : selector.choices()) {
            long size = 0;
            for (String path : selector.filesOf(selector.find(name))) {
                size += Quota.cost(code.size(path));
            }
            parts.add(new Part(Text.fromBytes(name), size));
        }
        return parts;
    }

    public Installers installers() {
        return new Installers(InstallerFinder.script(download), InstallerFinder.readmeLines(download));
    }

    private Findings findings(PackageCode code, EntryPoints entryPoints, PathLocator locator) {
        List<Submodule> submodules = Submodule.missingFrom(download, subject.name());
        boolean isChosen = subject.options().programs() != null || subject.hasManifest();
        return Findings.of(download, code, entryPoints, locator, submodules, isChosen);
    }

    /** Whoever writes a manifest or {@code include}, or packs an asset, has already chosen the files. */
    private Set<String> filesWanted() {
        Options options = subject.options();
        if (subject.kind() != Download.Kind.SOURCE
                || subject.hasManifest()
                || options.allFiles()
                || subject.recipe().allFiles()
                || options.include() != null) {
            return download.paths();
        }
        Set<String> kept = ClutterFilter.withoutClutter(download);
        List<String> named = new ArrayList<>();
        for (String field : List.of("bin", "lib", "help")) {
            named.addAll(cleaned(Objects.requireNonNullElse(options.folders(field), List.of())));
            named.addAll(recipeFolders(field));
        }
        named.removeIf(String::isEmpty);
        named.forEach(folder -> kept.addAll(download.within(folder)));
        for (String program : Objects.requireNonNullElse(options.programs(), List.<String>of())) {
            kept.addAll(download.named(FileNames.command(Text.asBytes(program)) + ".lua"));
        }
        if (kept.isEmpty() || kept.size() == download.paths().size()) {
            return download.paths();
        }
        EntryPoints entryPoints = entryPoints(download.only(kept::contains), PackageLayout.NONE);
        return ClutterFilter.withReferences(kept, download, locator(download, entryPoints));
    }

    /** The files that a manifest names, which stay whichever program is chosen. */
    private List<String> filesOfManifest() {
        List<String> files = new ArrayList<>(subject.manifest().scripts().values());
        String startup = subject.manifest().startup();
        if (startup != null) {
            files.add(startup);
        }
        return cleaned(files);
    }

    /** The options come first, then the manifest, then an earlier decision, and then inference. */
    private EntryPoints entryPoints(PackageCode code, PackageLayout decided) {
        EntryPoints usual = subject.hasManifest() ? EntryPoints.conventional(code) : EntryPoints.infer(code);
        return new EntryPoints(folders("bin", decided, usual.bin()), folders("lib", decided, usual.lib()));
    }

    private List<String> folders(String field, PackageLayout decided, List<String> usual) {
        List<String> named = subject.manifest().folders(field, subject.options());
        named = named != null ? named : decided.folders(field);
        if (named != null) {
            return cleaned(named);
        }
        Set<String> folders = new LinkedHashSet<>(usual);
        folders.addAll(recipeFolders(field));
        return List.copyOf(folders);
    }

    /** A recipe's folders are written for its {@code export}, which itself holds the programs and modules by default. */
    private List<String> recipeFolders(String field) {
        String export = Objects.requireNonNullElse(subject.recipe().export(), "");
        List<String> folders = new ArrayList<>();
        for (String folder : Objects.requireNonNullElse(subject.recipe().folders(field), List.of(""))) {
            folders.add(GamePath.clean(Text.asBytes(export + "/" + folder)));
        }
        folders.removeIf(folder -> folder.isEmpty() || !download.isFolder(folder));
        return folders;
    }

    private static List<String> cleaned(List<String> paths) {
        List<String> cleaned = new ArrayList<>();
        paths.forEach(path -> cleaned.add(GamePath.clean(Text.asBytes(path))));
        return cleaned;
    }

    /** A chosen program is on the path, wherever it lies. */
    private static EntryPoints withFoldersOf(List<String> chosen, PackageCode code, EntryPoints entryPoints) {
        Set<String> bin = new LinkedHashSet<>(entryPoints.bin());
        chosen.forEach(path -> bin.add(code.isFolder(path) ? path : FileNames.folder(path)));
        return new EntryPoints(List.copyOf(bin), entryPoints.lib());
    }

    private PathLocator locator(PackageCode code, EntryPoints entryPoints) {
        return new PathLocator(code, entryPoints.lib(), isForeign);
    }
}
