package grin.loose;

import grin.archive.Bytes;
import grin.archive.Contents;
import grin.core.Home;
import grin.model.GrinException;
import grin.model.LockFile;
import grin.model.Manifest;
import grin.model.Sha256;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Compares the files that a project should have with those that it has. Making a plan writes nothing. */
final class Plan {
    final List<FileChange> changes = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final Writes writes;

    private final Folders folders;
    private final Home home;
    private final boolean outsideAllowed;
    private final Map<Path, String> before;
    private final Map<Path, String> after = new TreeMap<>();
    /** By their real paths in lower case, since the project may be checked out where case does not count. */
    private final Map<String, Placed> claimed = new HashMap<>();
    /** The user's own files that the manifest names, which are never removed. */
    private final Set<Path> spared = new HashSet<>();

    Plan(Recipe recipe, List<Placed> files, Ledger ledger, boolean outsideAllowed) throws IOException {
        this.folders = recipe.folders();
        this.home = ledger.home();
        this.outsideAllowed = outsideAllowed;
        this.writes = new Writes(folders.root);
        this.before = ledger.read();
        Map<Path, Placed> wanted = new TreeMap<>();
        for (Placed file : files) {
            Path target = Folders.real(file.target());
            if (claim(target, file)) {
                wanted.put(target, file);
            }
            if (file.origin() != null) {
                spared.add(file.origin());
            }
        }
        for (Map.Entry<Path, Placed> one : wanted.entrySet()) {
            place(one.getKey(), one.getValue());
        }
        for (String template : recipe.templates()) {
            Path path = folders.locate(template);
            rewrite(Folders.real(path), new Template(recipe, files, path, warnings::add));
        }
        for (Map.Entry<Path, String> old : before.entrySet()) {
            if (!wanted.containsKey(old.getKey()) && !spared.contains(old.getKey())) {
                retire(old.getKey(), old.getValue());
            }
        }
        if (after.isEmpty() && ledger.exists()) {
            writes.delete(ledger.file());
        } else if (!after.equals(before)) {
            writes.put(ledger.file(), Bytes.of(ledger.toBytes(after)), null);
        }
    }

    private static String key(Path path) {
        return path.toString().toLowerCase(Locale.ROOT);
    }

    /** False if another entry has already brought the same file to the same place. */
    private boolean claim(Path target, Placed file) {
        Placed other = claimed.putIfAbsent(key(target), file);
        if (other != null
                && !(other.target().equals(file.target()) && other.sha256().equals(file.sha256()))) {
            throw clash(other, file, target);
        }
        return other == null;
    }

    private GrinException clash(Placed first, Placed second, Path target) {
        return new GrinException(
                GrinException.Kind.CONFLICT,
                describe(first) + " and " + describe(second) + " would both need " + folders.shown(target)
                        + ". Change the pick, to or rename of one.");
    }

    private static String describe(Placed file) {
        return Text.fromBytes(file.file().path()) + " of " + file.entry();
    }

    private void place(Path target, Placed file) throws IOException {
        if (target.equals(file.origin())) {
            return;
        }
        for (Path folder = target.getParent(); folder != null; folder = folder.getParent()) {
            Placed other = claimed.get(key(folder));
            if (other != null) {
                throw clash(other, file, folder);
            }
        }
        checkAllowed(target);
        String present = hashOf(target);
        String written = before.get(target);
        after.put(target, file.sha256());
        if (file.sha256().equals(present)) {
            return;
        }
        boolean edited = present != null && !present.equals(written);
        if (edited && file.sha256().equals(written)) {
            warnings.add(folders.shown(target) + " has your edits, and stays. Delete it to get the original back.");
            return;
        }
        Path backup = edited ? backupFor(target) : null;
        if (backup != null) {
            warnings.add(folders.shown(target) + " is not as Grin left it, so yours is kept as " + backup.getFileName()
                    + ".");
        }
        put(target, file.file().contents(), backup);
    }

    private Path backupFor(Path target) {
        Path backup = target.resolveSibling(target.getFileName() + ".orig");
        for (int n = 2; Files.exists(backup, LinkOption.NOFOLLOW_LINKS) || claimed.containsKey(key(backup)); n++) {
            backup = target.resolveSibling(target.getFileName() + ".orig-" + n);
        }
        return backup;
    }

    private void rewrite(Path path, Template template) throws IOException {
        Placed file = claimed.get(key(path));
        if (file != null && !path.equals(file.origin())) {
            throw GrinException.invalid(folders.shown(path) + " comes from " + file.entry()
                    + ", so it cannot also be a template. Take it out of one of the two.");
        } else if (!Files.isRegularFile(path)) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "The template " + folders.shown(path) + " does not exist. Make it, or take it out of templates.");
        }
        checkAllowed(path);
        spared.add(path);
        byte[] old = Files.readAllBytes(path);
        byte[] rewritten = template.rewrite(old);
        if (!Arrays.equals(old, rewritten) && !writes.has(path)) {
            put(path, Bytes.of(rewritten), null);
        }
    }

    private void put(Path target, Contents contents, @Nullable Path backup) throws IOException {
        writes.put(target, contents, backup);
        changes.add(new FileChange(
                Files.exists(target) ? FileChange.Kind.UPDATED : FileChange.Kind.ADDED, folders.shown(target)));
    }

    /** Removes a file that no entry brings any more, unless it has become the user's. */
    private void retire(Path path, String written) throws IOException {
        String present = hashOf(path);
        if (present == null) {
            return;
        }
        if (!present.equals(written)) {
            warnings.add(folders.shown(path) + " is no longer among the files. It has your edits, so it stays.");
        } else if (!outsideAllowed && !Folders.real(path).startsWith(folders.root)) {
            warnings.add(folders.shown(path) + " is no longer among the files. To remove it, add --allow-outside.");
            after.put(path, written);
        } else if (!isWantedInAnotherCase(path)) {
            writes.delete(path);
            changes.add(new FileChange(FileChange.Kind.REMOVED, folders.shown(path)));
        }
    }

    private boolean isWantedInAnotherCase(Path path) throws IOException {
        Placed file = claimed.get(key(path));
        return file != null && Files.exists(file.target()) && Files.isSameFile(file.target(), path);
    }

    private void checkAllowed(Path path) {
        if (!outsideAllowed && !path.startsWith(folders.root)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    path + " is outside the project's folder. If you mean Grin to write there, add --allow-outside.");
        }
        home.checkApartFrom(path);
        String name = folders.shown(path).toLowerCase(Locale.ROOT);
        if (name.equals(Manifest.FILE) || name.equals(LockFile.NAME) || ("/" + name + "/").contains("/.git/")) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    folders.shown(path) + " belongs to Grin or to Git, and cannot be a loose file or a template.");
        }
    }

    private static @Nullable String hashOf(Path file) throws IOException {
        return Files.isRegularFile(file) ? Sha256.of(Files.newInputStream(file)) : null;
    }
}
