package grin.core;

import com.eclipsesource.json.JsonObject;
import grin.disk.FolderDisk;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The record of which working folders are linked to which packages, and on which computers. It is kept in Grin's home,
 * because programs can rewrite any file of a computer.
 */
@API(status = API.Status.INTERNAL)
public final class LinkRegistry {
    /**
     * One working folder.
     *
     * @param computers true for each that has the link, false for each that was unlinked from it
     */
    public record Link(PackageName name, Path folder, SortedMap<Path, Boolean> computers) {
        /** While any computer has the link, it replaces downloads on every computer that it was not unlinked from. */
        boolean appliesTo(@Nullable Path computer) {
            return computers.containsValue(true) && (computer == null || computers.getOrDefault(computer, true));
        }

        /** Whether the lock's {@code dev} version is a copy of this folder. */
        boolean isIn(Lock lock) {
            Locked entry = lock.get(new PackageId(name, PackageId.DEV));
            return entry != null && entry.source().equals(Project.at(folder).location());
        }

        public boolean isOn(Path computer) {
            return computers.getOrDefault(computer, false);
        }
    }

    private final Path home;
    private final Path file;

    public LinkRegistry(Home home) {
        this.home = home.data();
        this.file = this.home.resolve("links.json");
    }

    /** Every link, sorted by its package's name. */
    public List<Link> links() {
        try {
            return List.copyOf(read().values());
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Forgets folders everywhere. Their copies stay on the computers that have them. */
    public void forget(Set<PackageName> names) throws IOException {
        change(links -> links.keySet().removeAll(names));
    }

    void record(Path computer, Map<PackageName, Path> linked, Set<PackageName> unlinked) throws IOException {
        change(links -> {
            linked.forEach((name, folder) -> {
                Link old = links.get(name);
                Link link = new Link(name, folder, old == null ? new TreeMap<>() : old.computers());
                link.computers().put(computer, true);
                links.put(name, link);
            });
            for (Link link : links.values()) {
                if (unlinked.contains(link.name())) {
                    link.computers().put(computer, false);
                }
            }
        });
    }

    private SortedMap<PackageName, Link> read() throws IOException {
        SortedMap<PackageName, Link> links = new TreeMap<>();
        if (!Files.exists(file)) {
            return links;
        }
        try {
            Fields all = Fields.of(Json.parse(Files.readAllBytes(file), file.toString(), Limits.DEFAULT), "It");
            for (String key : all.json().names()) {
                Fields fields = all.object(key);
                Link link = new Link(PackageName.parse(key), Path.of(fields.required("folder")), new TreeMap<>());
                for (JsonObject.Member computer : fields.object("computers").json()) {
                    link.computers()
                            .put(
                                    Path.of(computer.getName()),
                                    computer.getValue().isTrue());
                }
                links.put(link.name(), link);
            }
        } catch (GrinException e) {
            throw GrinException.invalid(
                    "The list of links is damaged: " + e.getMessage() + " Mend " + file + ", or delete it.");
        }
        return links;
    }

    private void change(Consumer<SortedMap<PackageName, Link>> edit) throws IOException {
        try (Closeable folderLock = new FolderDisk(home).lockFolder(() -> {})) {
            SortedMap<PackageName, Link> links = read();
            edit.accept(links);
            JsonObject all = new JsonObject();
            for (Link link : links.values()) {
                JsonObject computers = new JsonObject();
                link.computers().forEach((computer, on) -> computers.add(computer.toString(), on));
                all.add(
                        link.name().toString(),
                        new JsonObject().add("folder", link.folder().toString()).add("computers", computers));
            }
            new FolderDisk(home).replace("links.json", Json.write(all).getBytes(StandardCharsets.UTF_8));
        }
    }
}
