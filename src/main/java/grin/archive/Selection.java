package grin.archive;

import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The part of an archive that is the package, under paths that are safe to write. Selecting strips a wrapper folder,
 * replaces links by copies, descends into the {@code export} folder, and applies {@code include} and {@code ignore}. A requirement's options
 * override those in the manifest. docs/reference/resolution.md gives the rules.
 *
 * @param manifest {@link Manifest#EMPTY} if there is none; otherwise the tree holds it as {@code grin.json}
 */
@API(status = API.Status.INTERNAL)
public record Selection(Tree tree, Manifest manifest) {
    /** Selects from an archive that somebody made, a folder or a single file. */
    public static Selection of(Archive archive, Options options) throws IOException {
        return select(archive, withoutWrapperFolder(archive, false), options);
    }

    /** Selects from an archive that a server generated, whose top folder is always a wrapper. */
    public static Selection ofGenerated(Archive archive, Options options) throws IOException {
        return select(archive, withoutWrapperFolder(archive, true), options);
    }

    private static Selection select(Archive archive, List<ArchiveEntry> listed, Options options) throws IOException {
        List<ArchiveEntry> top = SymbolicLinks.replaceByCopies(listed);
        if (top.isEmpty()) {
            throw holdsNoFiles(archive);
        }
        ArchiveEntry topManifest = manifestIn(top);
        String export = options.export() != null
                ? options.export()
                : readManifest(topManifest, archive).selection().export();
        List<ArchiveEntry> entries = export == null ? top : applyExport(archive, top, export);
        ArchiveEntry manifestFile = manifestIn(entries);
        if (manifestFile == null && topManifest != null) {
            manifestFile = topManifest;
            entries.add(topManifest);
        }
        Manifest manifest = readManifest(manifestFile, archive);
        List<ArchiveEntry> kept = applyIncludeAndIgnore(archive, entries, options.over(manifest.selection()));
        PathLimits.checkGlobs("keep", manifest.keep(), kept, archive);
        PathLimits.checkGlobs("keep", Objects.requireNonNullElse(options.keep(), List.of()), kept, archive);
        return new Selection(SafeNames.check(archive.label, kept, archive.limits), manifest);
    }

    private static GrinException holdsNoFiles(Archive archive) {
        return new GrinException(
                GrinException.Kind.BAD_ARCHIVE, archive.label + " holds no files. Check that it is the right one.");
    }

    /** Normalizes the names, drops macOS metadata files, and strips the top folder if it only wraps the package. */
    private static List<ArchiveEntry> withoutWrapperFolder(Archive archive, boolean generated) {
        List<ArchiveEntry> entries = new ArrayList<>();
        for (ArchiveEntry entry : archive.entries) {
            String name = normalizeName(entry.name());
            String last = name.substring(name.lastIndexOf('/') + 1);
            if (!("/" + name).contains("/__MACOSX/") && !last.equals(".DS_Store") && !last.startsWith("._")) {
                entries.add(entry.withName(name));
            }
        }
        if (entries.isEmpty()) {
            throw holdsNoFiles(archive);
        }
        String first = entries.get(0).name();
        String top = first.substring(0, Math.max(first.indexOf('/'), 0));
        List<ArchiveEntry> inside = under(entries, top);
        if (inside.size() < entries.size() || top.isEmpty() || SafeNames.escapes(top + "/")) {
            return entries;
        }
        boolean isPartOfPackage = Set.of("bin", "lib", "help").contains(top) || find(inside, "init.lua") != null;
        return generated || (archive.mayBeWrapped && !isPartOfPackage) ? inside : entries;
    }

    /** Drops empty and {@code .} segments. A leading slash and {@code ..} are kept, so that they are refused later. */
    private static String normalizeName(String written) {
        String name = written.replace('\\', '/');
        StringBuilder normalized = new StringBuilder();
        for (String part : name.split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                normalized.append(normalized.isEmpty() ? "" : "/").append(part);
            }
        }
        return name.startsWith("/") ? "/" + normalized : normalized.toString();
    }

    private static List<ArchiveEntry> under(List<ArchiveEntry> entries, String folder) {
        String prefix = folder + "/";
        List<ArchiveEntry> inside = new ArrayList<>();
        for (ArchiveEntry entry : entries) {
            if (entry.name().startsWith(prefix)) {
                inside.add(entry.withName(entry.name().substring(prefix.length())));
            }
        }
        return inside;
    }

    private static List<ArchiveEntry> applyExport(Archive archive, List<ArchiveEntry> entries, String export) {
        String folder = GamePath.clean(Text.asBytes(export));
        if (GamePath.escapes(folder)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    "the export \"" + export + "\" is outside " + archive.label + ". Name a folder inside it.");
        }
        List<ArchiveEntry> inside = folder.isEmpty() ? entries : under(entries, folder);
        if (inside.isEmpty()) {
            List<String> names = entries.stream().map(ArchiveEntry::name).toList();
            inside = under(entries, Objects.requireNonNullElse(LetterCase.findAmong(names, folder), folder));
        }
        if (inside.isEmpty()) {
            throw nothingSelected(archive.label + " has no folder \"" + export + "\" to export", entries);
        }
        return inside;
    }

    private static List<ArchiveEntry> applyIncludeAndIgnore(
            Archive archive, List<ArchiveEntry> entries, Options options) {
        List<String> includes = options.include() == null ? List.of() : options.include();
        List<String> ignores = options.ignore() == null ? List.of() : options.ignore();
        PathLimits.checkGlobs("include", includes, entries, archive);
        PathLimits.checkGlobs("ignore", ignores, entries, archive);
        List<Glob> include = Glob.forDisk(includes);
        List<Glob> ignore = Glob.forDisk(ignores);
        List<ArchiveEntry> kept = new ArrayList<>();
        boolean matched = false;
        for (ArchiveEntry entry : entries) {
            boolean included = include.isEmpty() || Glob.anyMatches(include, entry.name());
            matched |= included;
            if (entry.name().equals(Manifest.FILE)
                    || (included && (ignore.isEmpty() || !Glob.anyMatches(ignore, entry.name())))) {
                kept.add(entry);
            }
        }
        if (!matched) {
            throw nothingSelected(
                    "include " + Text.joinAtMost(includes, 12) + " matches nothing in " + archive.label, entries);
        }
        if (kept.isEmpty()) {
            throw nothingSelected("ignore leaves nothing of " + archive.label, entries);
        }
        return kept;
    }

    private static GrinException nothingSelected(String problem, List<ArchiveEntry> entries) {
        Set<String> top = new TreeSet<>();
        for (ArchiveEntry entry : entries) {
            int slash = entry.name().indexOf('/');
            top.add(Text.printable(
                    Text.fromBytes(slash < 0 ? entry.name() : entry.name().substring(0, slash + 1))));
        }
        return new GrinException(
                GrinException.Kind.NOT_FOUND, problem + ". It holds " + Text.joinAtMost(List.copyOf(top), 12) + ".");
    }

    private static @Nullable ArchiveEntry manifestIn(List<ArchiveEntry> entries) {
        return find(entries, Manifest.FILE);
    }

    private static @Nullable ArchiveEntry find(List<ArchiveEntry> entries, String name) {
        for (ArchiveEntry entry : entries) {
            if (entry.name().equals(name)) {
                return entry;
            }
        }
        return null;
    }

    /** A manifest that is a device is not read; it is refused with the other names. */
    private static Manifest readManifest(@Nullable ArchiveEntry file, Archive archive) throws IOException {
        if (file == null || file.type() != ArchiveEntry.Type.FILE) {
            return Manifest.EMPTY;
        }
        Manifest.checkSize(file.size(), Manifest.FILE, archive.limits);
        try (InputStream in = file.contents().open()) {
            return Manifest.parse(in.readAllBytes(), Manifest.FILE, archive.limits);
        }
    }
}
