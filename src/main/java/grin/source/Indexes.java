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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Short names: those of the configured indexes, then the mirrors', then the built-in ones. The first to know one wins. */
final class Indexes {
    private static final String FILE = "index.json";
    private static final String BUILT_IN = "/grin/runtime/grin/lib/" + FILE;

    private final List<Supplier<List<IndexEntry>>> indexes = new ArrayList<>();
    private final Once<List<IndexEntry>> read = new Once<>();
    private final Network network;

    /** The function fetches a package, for an index that is kept in one. */
    Indexes(
            SourceSettings settings,
            Network network,
            List<Place> servers,
            Mirrors mirrors,
            Function<Spec, Tree> packages) {
        this.network = network;
        for (String index : settings.indexes) {
            Place place = new Place(index, network, settings.disk);
            indexes.add(() -> {
                try {
                    Spec spec = packageIn(index, place);
                    return spec != null ? inPackage(packages.apply(spec), index) : at(place);
                } catch (GrinException e) {
                    network.warnOnce("The index " + place + " was passed over: " + e.getMessage());
                    return List.of();
                }
            });
        }
        for (Place server : servers) {
            indexes.add(() -> {
                try {
                    Fields index = server.readJson(FILE);
                    return index == null ? List.of() : entries(index, server.toString(), null);
                } catch (GrinException e) {
                    mirrors.failed(server, e);
                    return List.of();
                }
            });
        }
        indexes.add(this::builtIn);
    }

    @Nullable
    IndexEntry find(String name) {
        for (Supplier<List<IndexEntry>> index : indexes) {
            for (IndexEntry entry : read.get(index, index)) {
                if (entry.name().equalsIgnoreCase(name)) {
                    return entry;
                }
            }
        }
        return null;
    }

    /** The entries that have every word in their name, description or source, sorted by name. */
    List<IndexEntry> search(List<String> words) {
        Map<String, IndexEntry> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Supplier<List<IndexEntry>> index : indexes) {
            read.get(index, index).forEach(entry -> all.putIfAbsent(entry.name(), entry));
        }
        List<IndexEntry> found = new ArrayList<>(all.values());
        for (String word : Text.split(String.join(" ", words).toLowerCase(Locale.ROOT), ' ')) {
            found.removeIf(entry -> !(entry.name() + " " + entry.description() + " " + entry.requirement())
                    .toLowerCase(Locale.ROOT)
                    .contains(word));
        }
        return found;
    }

    /** The package that an index names, or null if it names a file, a folder or a plain address. */
    private static @Nullable Spec packageIn(String index, Place place) {
        if (index.startsWith("disk:") || (place.isOnHost() && Files.exists(place.hostPath("")))) {
            return null;
        }
        Spec spec = Spec.parse(index);
        return spec.isPath() || spec.kind() == Spec.Kind.ADDRESS || spec.kind() == Spec.Kind.SHORT ? null : spec;
    }

    private List<IndexEntry> at(Place place) {
        for (String path : place.toString().endsWith(".json") ? List.of("") : List.of(FILE, "")) {
            Fields index = place.readJson(path);
            if (index != null) {
                Path folder =
                        place.isOnHost() ? place.hostPath(path).toAbsolutePath().getParent() : null;
                return entries(index, place.toString(), folder);
            }
        }
        throw new GrinException(
                GrinException.Kind.NOT_FOUND,
                network.http.offline() ? "it is not in the cache." : "there is no such file.");
    }

    private List<IndexEntry> inPackage(Tree tree, String name) {
        Tree.File file = tree.paths().size() == 1 ? tree.files().get(0) : tree.find(FILE);
        if (file == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "it has no " + FILE + ".");
        }
        try (InputStream in = file.open()) {
            return parse(in, name);
        } catch (IOException e) {
            throw Network.unreadable(name, e);
        }
    }

    private List<IndexEntry> builtIn() {
        try (InputStream in = Indexes.class.getResourceAsStream(BUILT_IN)) {
            return parse(Objects.requireNonNull(in, BUILT_IN), "the built-in index");
        } catch (IOException e) {
            throw Network.unreadable("the built-in index", e);
        }
    }

    private List<IndexEntry> parse(InputStream in, String name) throws IOException {
        return entries(
                Fields.of(Json.parse(in.readNBytes(Place.LONGEST_LIST), name, network.limits), name), name, null);
    }

    /** Only an index in a folder on the host may name paths, which then start at that folder. */
    private List<IndexEntry> entries(Fields index, String name, @Nullable Path folder) {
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
                entries.add(new IndexEntry(Text.printable(member.getName()), Text.printable(description), requirement));
            } catch (GrinException e) {
                skipped.add(member.getName() + " (" + e.getMessage().replaceFirst("\\.$", "") + ")");
            }
        }
        if (!skipped.isEmpty()) {
            network.warnOnce(Text.printable(
                    "The index " + name + " has entries that were skipped: " + Text.some(skipped, 5) + "."));
        }
        return entries;
    }
}
