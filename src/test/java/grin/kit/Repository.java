package grin.kit;

import grin.model.Sha256;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A repository of the {@link StandInGitHub}. Files are given as {@link Archives#files} takes them. A file that reads
 * {@code Subproject commit HASH}, as Git shows one in a diff, is a submodule at that commit.
 */
public final class Repository {
    private static final AtomicInteger IDS = new AtomicInteger(1000);
    private static final String SUBMODULE = "Subproject commit ";

    final int id = IDS.incrementAndGet();
    final List<Release> releases = new CopyOnWriteArrayList<>();
    final Map<String, String> tags = Collections.synchronizedMap(new LinkedHashMap<>());
    final Map<String, String> branches = Collections.synchronizedMap(new LinkedHashMap<>());
    private final Map<String, Map<String, byte[]>> commits = Collections.synchronizedMap(new LinkedHashMap<>());
    private final Map<String, Map<String, String>> submodules = new ConcurrentHashMap<>();
    private volatile String markedLatest;
    volatile String name;
    volatile boolean isPrivate;

    Repository(String name) {
        this.name = name;
    }

    /** Only requests to the API with the stand-in's token see it. */
    public Repository makePrivate() {
        isPrivate = true;
        return this;
    }

    /** Commits the files to a branch and returns the commit. The first branch is the default one. */
    public String branch(String branch, Object... files) {
        String commit = commit(files);
        branches.put(branch, commit);
        return commit;
    }

    /** Makes or moves a tag, with no release, and returns its commit. */
    public String tag(String tag, Object... files) {
        String commit = commit(files);
        tags.put(tag, commit);
        return commit;
    }

    /** A release with no assets, on a tag of these files. It replaces an earlier one of that tag. */
    public Release release(String tag, Object... files) {
        tag(tag, files);
        releases.removeIf(earlier -> earlier.tag.equals(tag));
        Release release = new Release(tag);
        releases.add(release);
        return release;
    }

    /** Marks a release as the latest, which is otherwise the last full release that was made. */
    public void markLatest(String tag) {
        markedLatest = tag;
    }

    /** Deletes a tag and its release. */
    public void delete(String tag) {
        tags.remove(tag);
        releases.removeIf(release -> release.tag.equals(tag));
    }

    /** The release that GitHub calls the latest, or null. */
    public Release latest() {
        Release marked = published(markedLatest);
        return marked != null
                ? marked
                : releases.stream()
                        .filter(release -> !release.draft && !release.prerelease)
                        .reduce((earlier, later) -> later)
                        .orElse(null);
    }

    /** In the order in which they were made, drafts included. */
    public List<Release> releases() {
        return List.copyOf(releases);
    }

    private String commit(Object... files) {
        String commit = Sha256.of(Archives.bytes(IDS.incrementAndGet())).substring(0, 40);
        Map<String, byte[]> plain = new LinkedHashMap<>();
        Map<String, String> linked = new LinkedHashMap<>();
        Archives.files(files).forEach((path, bytes) -> {
            String text = bytes.length == SUBMODULE.length() + 40 ? new String(bytes, StandardCharsets.UTF_8) : "";
            if (text.startsWith(SUBMODULE)) {
                linked.put(path, text.substring(SUBMODULE.length()));
            } else {
                plain.put(path, bytes);
            }
        });
        commits.put(commit, plain);
        submodules.put(commit, linked);
        return commit;
    }

    /** The commit of each submodule at a ref that exists, by its path. */
    Map<String, String> submodules(String ref) {
        return submodules.get(resolve(ref));
    }

    String repo() {
        return name.substring(name.indexOf('/') + 1);
    }

    String defaultBranch() {
        return branches.keySet().stream().findFirst().orElse("main");
    }

    /** The commit that a ref stands for, or null. */
    String resolve(String ref) {
        String bare = ref.equals("HEAD") ? defaultBranch() : ref.replaceFirst("^(refs/)?(heads|tags)/", "");
        String named = tags.getOrDefault(bare, branches.get(bare));
        return named != null || ref.length() < 7
                ? named
                : new ArrayList<>(commits.keySet())
                        .stream()
                                .filter(commit -> commit.startsWith(ref))
                                .findAny()
                                .orElse(null);
    }

    /** The files at a ref, or null. */
    Map<String, byte[]> files(String ref) {
        return commits.get(resolve(ref));
    }

    Release published(String tag) {
        return releases.stream()
                .filter(release -> release.tag.equals(tag) && !release.draft)
                .findAny()
                .orElse(null);
    }

    /** A file attached to a release. */
    public static final class Asset {
        final int id = IDS.incrementAndGet();
        public final String name;
        public final byte[] bytes;
        volatile String digest;
        volatile String state = "uploaded";

        private Asset(String name, byte[] bytes) {
            this.name = name;
            this.bytes = bytes;
            this.digest = "sha256:" + Sha256.of(bytes);
        }
    }

    /** A release. Each is published one minute after the one made before it. */
    public static final class Release {
        final int id = IDS.incrementAndGet();
        final List<Asset> assets = new CopyOnWriteArrayList<>();
        public final String tag;
        public volatile boolean draft;
        public volatile boolean prerelease;
        public volatile String title;
        public volatile String notes;

        Release(String tag) {
            this.tag = tag;
        }

        /** Attaches a String or byte[], replacing an asset of that name. */
        public Release asset(String name, Object contents) {
            assets.removeIf(earlier -> earlier.name.equals(name));
            assets.add(new Asset(name, Archives.bytes(contents)));
            return this;
        }

        /** Sets the digest that is listed for each asset so far; null, as for old uploads. */
        public Release digest(String digest) {
            assets.forEach(asset -> asset.digest = digest);
            return this;
        }

        /** Adds the empty leftover of an upload that failed. */
        public Release failedUpload(String name) {
            asset(name, "").find(name).state = "starter";
            return this;
        }

        public Release asDraft() {
            draft = true;
            return this;
        }

        public Release asPrerelease() {
            prerelease = true;
            return this;
        }

        public Release notes(String text) {
            notes = text;
            return this;
        }

        public List<Asset> assets() {
            return List.copyOf(assets);
        }

        /** In the order in which GitHub lists them. */
        List<Asset> assetsByName() {
            return assets.stream()
                    .sorted(Comparator.comparing(asset -> asset.name, String.CASE_INSENSITIVE_ORDER))
                    .toList();
        }

        Asset find(String name) {
            return assets.stream()
                    .filter(asset -> asset.name.equals(name))
                    .findAny()
                    .orElse(null);
        }
    }
}
