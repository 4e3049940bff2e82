package grin.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.archive.Bytes;
import grin.archive.Contents;
import grin.disk.FolderDisk;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Listener;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Version;
import grin.net.Urls;
import grin.source.Mirrors;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A mirror's folder, with the additions that are waiting to be written. Nothing changes until {@link #commit}, which
 * replaces each file atomically, so a web server can go on serving the folder meanwhile.
 */
final class MirrorFolder {
    private static final String INDEX = "index.json";

    /** The member of the index that holds the mirror's address. It also marks the {@link MirrorSite} as Grin's. */
    private static final String ADDRESS = "url";

    private final Path root;
    private final Limits limits;
    private final Map<String, Contents> downloads = new LinkedHashMap<>();
    private final Map<String, JsonObject> lists = new TreeMap<>();
    private final Map<String, JsonValue> names = new TreeMap<>();
    private JsonObject index = new JsonObject();

    MirrorFolder(Path root, Limits limits) {
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw GrinException.invalid(root + " is a file, and a mirror needs a folder.");
        }
        this.root = root;
        this.limits = limits;
    }

    /** Locks the folder, waiting for any other writer, and reads the index. Closing the result releases the lock. */
    Closeable lockAndLoad(Listener listener) throws IOException {
        Closeable folderLock =
                new FolderDisk(root).lockFolder(() -> listener.note("Waiting for another Grin to finish with " + root));
        try {
            index = read(INDEX, "packages");
            new Fields(index).object("packages").json().forEach(entry -> names.put(entry.getName(), entry.getValue()));
            return folderLock;
        } catch (IOException | GrinException e) {
            folderLock.close();
            throw e;
        }
    }

    /** Records the address at which players reach the mirror. From then on, each commit also writes its site. */
    void setAddress(String address) {
        for (String name : index.get(ADDRESS) == null ? MirrorSite.FILES : List.<String>of()) {
            if (Files.exists(root.resolve(name))) {
                throw GrinException.invalid(root.resolve(name) + " is not Grin's, and --url would replace it."
                        + " Move it, or choose another folder.");
            }
        }
        index.set(ADDRESS, address);
    }

    /** Adds a download, and says whether it is new. One that is there but differs is replaced. */
    boolean store(String path, Contents contents) throws IOException {
        boolean isNew = !hasSameFile(path, contents);
        if (isNew) {
            downloads.put(path, contents);
        }
        return isNew;
    }

    /** Adds a release to a list, in place of that version under the same options, and says whether it is new. */
    boolean addRelease(String path, PackageName name, JsonObject release) throws IOException {
        JsonObject list = lists.containsKey(path) ? lists.get(path) : read(path, "releases");
        List<JsonValue> before = new Fields(list).items("releases");
        JsonArray releases = new JsonArray();
        for (JsonValue other : before) {
            if (!identity(other).equals(identity(release))) {
                releases.add(other);
            }
        }
        // For a source without versions, readers take the last release, so it moves to the end. Other releases keep
        // their order.
        boolean isNew = !before.contains(release);
        if (isNew || !path.startsWith("packages/")) {
            lists.put(path, list.set("name", name.toString()).set("releases", releases.add(release)));
        }
        return isNew;
    }

    /** Adds a submodule's commit to the list of its repository's. */
    void addSubmodule(String path, String folder, String commit) throws IOException {
        JsonObject list = lists.containsKey(path) ? lists.get(path) : read(path, "commits");
        lists.put(
                path,
                list.set("commits", new Fields(list).object("commits").json().set(folder, commit)));
    }

    private static List<Object> identity(JsonValue release) {
        Fields fields = Fields.of(release, "A release");
        return List.of(fields.required("version"), Options.read(fields.object("options")));
    }

    /**
     * Gives a package the first of these short names that no other package has.
     *
     * @param asked whether the user named it, so that its options replace those of an earlier entry
     */
    void index(List<String> candidates, Requirement requirement, @Nullable String description, boolean asked) {
        for (String candidate : candidates) {
            String key = candidate.toLowerCase(Locale.ROOT);
            JsonValue taken = names.get(key);
            boolean isSamePackage = taken != null
                    && Requirement.read(Fields.of(taken, key)).spec().source().equals(requirement.spec());
            if (taken == null || (isSamePackage && asked)) {
                names.put(key, describe(requirement, description));
            }
            if (taken == null || isSamePackage) {
                return;
            }
        }
    }

    /** Records what a name from another index stands for. */
    void index(String name, Requirement requirement) {
        String key = name.toLowerCase(Locale.ROOT);
        JsonValue before = names.get(key);
        Fields earlier = before == null ? null : Fields.of(before, key);
        boolean same = earlier != null && Requirement.read(earlier).spec().equals(requirement.spec());
        names.put(key, describe(requirement, earlier != null && same ? earlier.text("description") : null));
    }

    private static JsonObject describe(Requirement requirement, @Nullable String description) {
        return new JsonObject()
                .add("description", Objects.requireNonNullElse(description, ""))
                .merge(requirement.toJson());
    }

    /** Writes the additions. Downloads go first, then the index and the site, so nothing is listed before it exists. */
    void commit() throws IOException {
        String address = new Fields(index).text(ADDRESS);
        JsonObject packages = new JsonObject();
        names.forEach(packages::add);
        Map<String, JsonObject> texts = new LinkedHashMap<>(lists);
        texts.put(INDEX, index.set("packages", packages));
        for (Map.Entry<String, JsonObject> text : texts.entrySet()) {
            store(text.getKey(), Bytes.of(Json.write(text.getValue()).getBytes(UTF_8)));
        }
        writeStored();
        if (address != null) {
            for (Map.Entry<String, byte[]> file : MirrorSite.files(MirrorSite.parseAddress(address), listings())
                    .entrySet()) {
                store(file.getKey(), Bytes.of(file.getValue()));
            }
            writeStored();
        }
    }

    /** Every short name that has a version in the folder. */
    private List<MirrorPage.Listing> listings() throws IOException {
        List<MirrorPage.Listing> listings = new ArrayList<>();
        for (Map.Entry<String, JsonValue> name : names.entrySet()) {
            Fields entry = Fields.of(name.getValue(), name.getKey());
            Spec source = Requirement.read(entry).spec().source();
            List<MirrorPage.ListedVersion> versions = versionsOf(source);
            if (!versions.isEmpty()) {
                String description = Objects.requireNonNullElse(entry.text("description"), "");
                listings.add(
                        new MirrorPage.Listing(name.getKey(), Urls.shown(source.toString()), description, versions));
            }
        }
        return listings;
    }

    private List<MirrorPage.ListedVersion> versionsOf(Spec source) throws IOException {
        Map<Version, MirrorPage.ListedVersion> highestFirst = new TreeMap<>(Comparator.reverseOrder());
        for (JsonValue item : new Fields(read(Mirrors.listPath(source), "releases")).items("releases")) {
            Fields release = Fields.of(item, "A release");
            Path file = root.resolve(Mirrors.filePath(Sha256.parse(release.required("sha256"))));
            if (Files.isRegularFile(file)) {
                String tag = release.required("version");
                highestFirst.put(new Version(tag), new MirrorPage.ListedVersion(tag, Files.size(file)));
            }
        }
        return List.copyOf(highestFirst.values());
    }

    private void writeStored() throws IOException {
        for (Map.Entry<String, Contents> file : downloads.entrySet()) {
            Path target = root.resolve(file.getKey());
            Path partial = target.resolveSibling(target.getFileName() + ".new");
            Files.createDirectories(target.getParent());
            try (InputStream in = file.getValue().open()) {
                Files.copy(in, partial, StandardCopyOption.REPLACE_EXISTING);
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        }
        downloads.clear();
    }

    private boolean hasSameFile(String path, Contents contents) throws IOException {
        Path file = root.resolve(path);
        return Files.isRegularFile(file)
                && Sha256.of(Files.newInputStream(file)).equals(Sha256.of(contents.open()));
    }

    /**
     * Reads a JSON file of the mirror. One that lacks the member is an error, so that an unrelated file is never
     * overwritten.
     */
    private JsonObject read(String path, String member) throws IOException {
        Path file = root.resolve(path);
        if (!Files.exists(file)) {
            return new JsonObject();
        }
        try {
            Fields fields = Fields.of(Json.parse(Files.readAllBytes(file), file.toString(), limits), file.toString());
            if (fields.value(member) == null) {
                throw GrinException.invalid(file + " has no \"" + member + "\", so it is not a mirror's.");
            }
            return fields.json();
        } catch (GrinException e) {
            throw GrinException.invalid(e.getMessage() + " Mend or move it, or choose another folder.");
        }
    }
}
