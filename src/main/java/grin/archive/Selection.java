package grin.archive;

import grin.disk.GamePath;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The part of an archive that is the package, chosen as docs/resolution.md describes.
 *
 * @param manifest {@link Manifest#EMPTY} if there is none; otherwise the tree holds it as {@code grin.json}
 */
@API(status = API.Status.INTERNAL)
public record Selection(Tree tree, Manifest manifest) {
    /** Selects from an archive that somebody made, a folder or a single file. */
    public static Selection of(Archive archive, Options options) throws IOException {
        return select(archive, unwrapped(archive, false), options);
    }

    /** Selects from an archive that a server generated, whose top folder is always a wrapper. */
    public static Selection ofGenerated(Archive archive, Options options) throws IOException {
        return select(archive, unwrapped(archive, true), options);
    }

    private static Selection select(Archive archive, List<Entry> top, Options options) throws IOException {
        Entry topManifest = manifestIn(top);
        String export = options.export() != null
                ? options.export()
                : read(topManifest, archive).selection().export();
        List<Entry> entries = export == null ? top : exported(archive, top, export);
        Entry manifestFile = manifestIn(entries);
        if (manifestFile == null && topManifest != null) {
            manifestFile = topManifest;
            entries.add(topManifest);
        }
        Manifest manifest = read(manifestFile, archive);
        List<Entry> kept = filtered(archive, entries, options.over(manifest.selection()));
        return new Selection(SafeNames.check(archive.label, kept), manifest);
    }

    /** The entries with plain slashes, without litter, and without the top folder if that is a wrapper. */
    private static List<Entry> unwrapped(Archive archive, boolean generated) {
        List<Entry> entries = new ArrayList<>();
        for (Entry entry : archive.entries) {
            String name = tidy(entry.name());
            String last = name.substring(name.lastIndexOf('/') + 1);
            if (!("/" + name).contains("/__MACOSX/") && !last.equals(".DS_Store") && !last.startsWith("._")) {
                entries.add(entry.named(name));
            }
        }
        if (entries.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.BAD_ARCHIVE, archive.label + " holds no files. Check that it is the right one.");
        }
        String first = entries.get(0).name();
        String top = first.substring(0, Math.max(first.indexOf('/'), 0));
        List<Entry> inside = under(entries, top);
        if (inside.size() < entries.size() || top.isEmpty() || SafeNames.escapes(top + "/")) {
            return entries;
        }
        boolean meant = Set.of("bin", "lib", "help").contains(top) || find(inside, "init.lua") != null;
        return generated || (archive.mayBeWrapped && !meant) ? inside : entries;
    }

    /** Drops what means nothing in a name. A leading slash and {@code ..} stay, to be refused later. */
    private static String tidy(String written) {
        String name = written.replace('\\', '/');
        StringBuilder tidy = new StringBuilder();
        for (String part : name.split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                tidy.append(tidy.isEmpty() ? "" : "/").append(part);
            }
        }
        return name.startsWith("/") ? "/" + tidy : tidy.toString();
    }

    private static List<Entry> under(List<Entry> entries, String folder) {
        String prefix = folder + "/";
        List<Entry> inside = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.name().startsWith(prefix)) {
                inside.add(entry.named(entry.name().substring(prefix.length())));
            }
        }
        return inside;
    }

    private static List<Entry> exported(Archive archive, List<Entry> entries, String export) {
        String folder = GamePath.clean(Text.asBytes(export));
        if (GamePath.escapes(folder)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    "the export \"" + export + "\" is outside " + archive.label + ". Name a folder inside it.");
        }
        List<Entry> inside = folder.isEmpty() ? entries : under(entries, folder);
        if (inside.isEmpty()) {
            throw nothing(archive.label + " has no folder \"" + export + "\" to export", entries);
        }
        return inside;
    }

    private static List<Entry> filtered(Archive archive, List<Entry> entries, Options options) {
        List<String> includes = options.include() == null ? List.of() : options.include();
        List<Glob> include = Glob.forDisk(includes);
        List<Glob> ignore = Glob.forDisk(options.ignore() == null ? List.of() : options.ignore());
        List<Entry> kept = new ArrayList<>();
        boolean matched = false;
        for (Entry entry : entries) {
            boolean included = include.isEmpty() || Glob.anyMatches(include, entry.name());
            matched |= included;
            if (entry.name().equals(Manifest.FILE)
                    || (included && (ignore.isEmpty() || !Glob.anyMatches(ignore, entry.name())))) {
                kept.add(entry);
            }
        }
        if (!matched) {
            throw nothing("include " + String.join(", ", includes) + " matches nothing in " + archive.label, entries);
        }
        if (kept.isEmpty()) {
            throw nothing("ignore leaves nothing of " + archive.label, entries);
        }
        return kept;
    }

    private static GrinException nothing(String problem, List<Entry> entries) {
        Set<String> top = new TreeSet<>();
        for (Entry entry : entries) {
            int slash = entry.name().indexOf('/');
            top.add(Text.printable(
                    Text.fromBytes(slash < 0 ? entry.name() : entry.name().substring(0, slash + 1))));
        }
        return new GrinException(
                GrinException.Kind.NOT_FOUND, problem + ". It holds " + Text.some(List.copyOf(top), 12) + ".");
    }

    private static @Nullable Entry manifestIn(List<Entry> entries) {
        return find(entries, Manifest.FILE);
    }

    private static @Nullable Entry find(List<Entry> entries, String name) {
        for (Entry entry : entries) {
            if (entry.name().equals(name)) {
                return entry;
            }
        }
        return null;
    }

    /** A manifest that is a link is not read; it is refused with the other names. */
    private static Manifest read(@Nullable Entry file, Archive archive) throws IOException {
        if (file == null || !file.plain()) {
            return Manifest.EMPTY;
        }
        Manifest.checkSize(file.size(), Manifest.FILE, archive.limits);
        try (InputStream in = file.contents().open()) {
            return Manifest.parse(in.readAllBytes(), Manifest.FILE, archive.limits);
        }
    }
}
