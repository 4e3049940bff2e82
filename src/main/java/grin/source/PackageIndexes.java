package grin.source;

import com.eclipsesource.json.JsonObject;
import grin.archive.Tree;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Looks up and searches the short names of packages. It consults the configured indexes, then the index of each
 * configured server, then the built-in index, and the first that has a name wins. Each index is read at most once, and
 * a configured one that cannot be read is skipped with a warning. {@link Catalogues} take their turns among the
 * configured indexes, but only for a name or a search, never for a recipe.
 */
final class PackageIndexes {
    private static final String FILE = "index.json";
    private static final String BUILT_IN = "/grin/" + FILE;

    private sealed interface Index {}

    /** An index in Grin's own format. */
    private record Plain(Supplier<List<IndexEntry>> read) implements Index {}

    private record Foreign(Catalogues.Location location) implements Index {}

    private final List<Index> indexes = new ArrayList<>();
    private final Catalogues catalogues;
    private final Memo<List<IndexEntry>> loaded = new Memo<>();
    private final SourceContext context;

    /** Reads nothing yet. {@code fetchPackage} gets the files of an index that is published as a package. */
    PackageIndexes(
            SourceSettings settings,
            SourceContext context,
            List<ServerLocation> servers,
            Mirrors mirrors,
            Catalogues catalogues,
            Function<Spec, Tree> fetchPackage) {
        this.context = context;
        this.catalogues = catalogues;
        for (String index : settings.indexes) {
            Catalogues.Location catalogue = new Catalogues.Location(index, true);
            if (catalogues.locations().contains(catalogue)) {
                indexes.add(new Foreign(catalogue));
                continue;
            }
            ServerLocation location = new ServerLocation(index, context, settings.disk);
            addPlain(() -> {
                try {
                    Spec spec = packageSpecOf(index, location);
                    return spec != null ? readFromPackage(fetchPackage.apply(spec), index) : readFromLocation(location);
                } catch (GrinException e) {
                    context.warnOnce("The index " + location + " was passed over: " + e.getMessage());
                    return List.of();
                }
            });
        }
        for (Catalogues.Location location : catalogues.locations()) {
            if (!location.trusted()) {
                indexes.add(new Foreign(location));
            }
        }
        for (ServerLocation server : servers) {
            addPlain(() -> {
                try {
                    Fields index = server.readJson(FILE);
                    return index == null ? List.of() : readEntries(index, server.toString(), null);
                } catch (GrinException e) {
                    mirrors.reportFailure(server, e);
                    return List.of();
                }
            });
        }
        addPlain(this::readBuiltIn);
    }

    private void addPlain(Supplier<List<IndexEntry>> read) {
        indexes.add(new Plain(read));
    }

    private List<IndexEntry> plainEntries(Index index) {
        return index instanceof Plain plain ? loaded.get(plain.read(), plain.read()) : List.of();
    }

    @Nullable
    IndexEntry find(String name) {
        for (Index index : indexes) {
            CatalogueEntry found =
                    index instanceof Foreign foreign ? catalogues.findIn(foreign.location(), name) : null;
            if (found != null) {
                return new IndexEntry(found.name(), found.description(), Requirement.of(found.spec()));
            }
            for (IndexEntry entry : plainEntries(index)) {
                if (entry.name().equalsIgnoreCase(name)) {
                    return entry;
                }
            }
        }
        return null;
    }

    /** The entries that have every word in their name, description or source, by name. It reads no catalogue. */
    List<IndexEntry> search(List<String> words) {
        return search(words, false);
    }

    List<IndexEntry> searchWithCatalogues(List<String> words) {
        return search(words, true);
    }

    private List<IndexEntry> search(List<String> words, boolean withCatalogues) {
        List<String> wanted = Text.split(String.join(" ", words).toLowerCase(Locale.ROOT), ' ');
        Map<String, String> keywords = new HashMap<>();
        Map<String, IndexEntry> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Index index : indexes) {
            plainEntries(index).forEach(entry -> all.putIfAbsent(entry.name(), entry));
            if (withCatalogues && index instanceof Foreign foreign) {
                for (CatalogueEntry entry : catalogues.entries(foreign.location(), wanted)) {
                    Requirement requirement = Requirement.of(entry.spec());
                    IndexEntry holder = all.get(entry.name());
                    // An entry whose name is taken can still be installed by its spec.
                    String name = holder == null || holder.requirement().equals(requirement)
                            ? entry.name()
                            : requirement.toString();
                    all.putIfAbsent(name, new IndexEntry(name, entry.description(), requirement));
                    keywords.putIfAbsent(name, entry.keywords());
                }
            }
        }
        List<IndexEntry> found = new ArrayList<>(all.values());
        for (String word : wanted) {
            found.removeIf(entry -> !(entry.name() + " " + entry.description() + " " + entry.requirement()
                            + keywords.getOrDefault(entry.name(), ""))
                    .toLowerCase(Locale.ROOT)
                    .contains(word));
        }
        return found;
    }

    /**
     * Returns the spec of the package that holds an index, or null if the index is a file, a folder or a plain address.
     */
    private static @Nullable Spec packageSpecOf(String index, ServerLocation location) {
        if (index.startsWith("disk:") || (location.isOnHost() && Files.exists(location.hostPath("")))) {
            return null;
        }
        Spec spec = Spec.parse(index);
        return spec.isPath() || spec.kind() == Spec.Kind.ADDRESS || spec.kind() == Spec.Kind.SHORT ? null : spec;
    }

    private List<IndexEntry> readFromLocation(ServerLocation location) {
        for (String path : location.toString().endsWith(".json") ? List.of("") : List.of(FILE, "")) {
            Fields index = location.readJson(path);
            if (index != null) {
                Path folder = location.isOnHost()
                        ? location.hostPath(path).toAbsolutePath().getParent()
                        : null;
                return readEntries(index, location.toString(), folder);
            }
        }
        throw new GrinException(
                GrinException.Kind.NOT_FOUND,
                context.http.offline() ? "it is not in the cache." : "there is no such file.");
    }

    private List<IndexEntry> readFromPackage(Tree tree, String name) {
        Tree.File file = tree.paths().size() == 1 ? tree.files().get(0) : tree.find(FILE);
        if (file == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "it has no " + FILE + ".");
        }
        try (InputStream in = file.open()) {
            return parse(in, name);
        } catch (IOException e) {
            throw SourceContext.unreadable(name, e);
        }
    }

    private List<IndexEntry> readBuiltIn() {
        try (InputStream in = PackageIndexes.class.getResourceAsStream(BUILT_IN)) {
            return parse(Objects.requireNonNull(in, BUILT_IN), "the built-in index");
        } catch (IOException e) {
            throw SourceContext.unreadable("the built-in index", e);
        }
    }

    private List<IndexEntry> parse(InputStream in, String name) throws IOException {
        return readEntries(
                Fields.of(Json.parse(in.readNBytes(ServerLocation.MAX_LIST_BYTES), name, context.limits), name),
                name,
                null);
    }

    /**
     * Reads an index's entries, skipping bad ones with a warning. Only an index in a folder on the host may name paths,
     * which are relative to that folder.
     */
    private List<IndexEntry> readEntries(Fields index, String name, @Nullable Path folder) {
        if (index.value("packages") == null) {
            throw GrinException.invalid(name + " has no \"packages\", so it is not an index.");
        }
        List<IndexEntry> entries = new ArrayList<>();
        List<String> skipped = new ArrayList<>();
        for (JsonObject.Member member : index.object("packages").json()) {
            try {
                Fields fields = Fields.of(member.getValue(), "it");
                Requirement requirement = Requirement.read(fields);
                if (folder != null) {
                    requirement =
                            requirement.map(spec -> spec.inFolder(Spec.of(Spec.Kind.HOST_PATH, folder.toString())));
                } else if (requirement.spec().isLocal()) {
                    throw GrinException.invalid("it may not name a path.");
                }
                String description = Objects.requireNonNullElse(fields.text("description"), "");
                List<String> provides = Objects.requireNonNullElse(fields.texts("provides"), List.of());
                entries.add(new IndexEntry(
                        Text.printable(member.getName()), Text.printable(description), requirement, provides));
            } catch (GrinException e) {
                skipped.add(member.getName() + " (" + e.getMessage().replaceFirst("\\.$", "") + ")");
            }
        }
        if (!skipped.isEmpty()) {
            context.warnOnce(Text.printable(
                    "The index " + name + " has entries that were skipped: " + Text.joinAtMost(skipped, 5) + "."));
        }
        return entries;
    }
}
