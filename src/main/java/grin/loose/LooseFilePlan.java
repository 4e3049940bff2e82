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

/**
 * Compares the loose files and templates that a project should have with those on the disk, and works out what to write
 * and delete. Making a plan writes nothing. A file that the user edited is either left alone or backed up.
 */
final class LooseFilePlan {
    final List<FileChange> changes = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final FileTransaction transaction;

    private final ProjectPaths folders;
    private final Home home;
    private final boolean outsideAllowed;
    private final Map<Path, String> oldHashes;
    private final Map<Path, String> newHashes = new TreeMap<>();
    /**
     * The files by their real target paths, in lower case because the project may also be used on a case-insensitive
     * file system.
     */
    private final Map<String, TargetFile> claimed = new HashMap<>();
    /** The templates and the originals of local files. They are the user's own, and are never deleted. */
    private final Set<Path> userFiles = new HashSet<>();

    LooseFilePlan(LooseFileConfig config, List<TargetFile> files, WrittenFiles writtenFiles, boolean outsideAllowed)
            throws IOException {
        this.folders = config.folders();
        this.home = writtenFiles.home();
        this.outsideAllowed = outsideAllowed;
        this.transaction = new FileTransaction(folders.root);
        this.oldHashes = writtenFiles.read();
        Map<Path, TargetFile> wanted = new TreeMap<>();
        for (TargetFile file : files) {
            Path target = ProjectPaths.realPath(file.target());
            if (claim(target, file)) {
                wanted.put(target, file);
            }
            if (file.origin() != null) {
                userFiles.add(file.origin());
            }
        }
        for (Map.Entry<Path, TargetFile> item : wanted.entrySet()) {
            planFile(item.getKey(), item.getValue());
        }
        for (String template : config.templates()) {
            Path path = folders.resolvePath(template);
            planTemplate(ProjectPaths.realPath(path), new Template(config, files, path, warnings::add));
        }
        for (Map.Entry<Path, String> old : oldHashes.entrySet()) {
            if (!wanted.containsKey(old.getKey()) && !userFiles.contains(old.getKey())) {
                planRemoval(old.getKey(), old.getValue());
            }
        }
        if (newHashes.isEmpty() && writtenFiles.exists()) {
            transaction.delete(writtenFiles.file());
        } else if (!newHashes.equals(oldHashes)) {
            transaction.put(writtenFiles.file(), Bytes.of(writtenFiles.toBytes(newHashes)), null);
        }
    }

    private static String key(Path path) {
        return path.toString().toLowerCase(Locale.ROOT);
    }

    /**
     * Reserves a target for a file. Returns false if an identical file already has it, and fails if a different one
     * does.
     */
    private boolean claim(Path target, TargetFile file) {
        TargetFile other = claimed.putIfAbsent(key(target), file);
        if (other != null
                && !(other.target().equals(file.target()) && other.sha256().equals(file.sha256()))) {
            throw conflict(other, file, target);
        }
        return other == null;
    }

    private GrinException conflict(TargetFile first, TargetFile second, Path target) {
        return new GrinException(
                GrinException.Kind.CONFLICT,
                describe(first) + " and " + describe(second) + " would both need " + folders.displayPath(target)
                        + ". Change the pick, to or rename of one.");
    }

    private static String describe(TargetFile file) {
        return Text.fromBytes(file.file().path()) + " of " + file.entry();
    }

    private void planFile(Path target, TargetFile file) throws IOException {
        if (target.equals(file.origin())) {
            return;
        }
        for (Path folder = target.getParent(); folder != null; folder = folder.getParent()) {
            TargetFile other = claimed.get(key(folder));
            if (other != null) {
                throw conflict(other, file, folder);
            }
        }
        checkAllowed(target);
        String currentHash = hashOf(target);
        String recordedHash = oldHashes.get(target);
        newHashes.put(target, file.sha256());
        if (file.sha256().equals(currentHash)) {
            return;
        }
        boolean isForeign = currentHash != null && !currentHash.equals(recordedHash);
        if (isForeign && LineEndings.hasSameText(target, file.file())) {
            return;
        }
        boolean edited = isForeign && !LineEndings.hasHashWithOtherEndings(target, recordedHash);
        if (edited && file.sha256().equals(recordedHash)) {
            warnings.add(
                    folders.displayPath(target) + " has your edits, and stays. Delete it to get the original back.");
            return;
        }
        Path backup = edited ? backupFor(target) : null;
        if (backup != null) {
            warnings.add(folders.displayPath(target) + " is not as Grin left it, so yours is kept as "
                    + backup.getFileName() + ".");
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

    private void planTemplate(Path path, Template template) throws IOException {
        TargetFile file = claimed.get(key(path));
        if (file != null && !path.equals(file.origin())) {
            throw GrinException.invalid(folders.displayPath(path) + " comes from " + file.entry()
                    + ", so it cannot also be a template. Take it out of one of the two.");
        } else if (!Files.isRegularFile(path)) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "The template " + folders.displayPath(path)
                            + " does not exist. Make it, or take it out of templates.");
        }
        checkAllowed(path);
        userFiles.add(path);
        byte[] old = Files.readAllBytes(path);
        byte[] rewritten = template.rewrite(old);
        if (!Arrays.equals(old, rewritten) && !transaction.has(path)) {
            put(path, Bytes.of(rewritten), null);
        }
    }

    private void put(Path target, Contents contents, @Nullable Path backup) throws IOException {
        transaction.put(target, contents, backup);
        changes.add(new FileChange(
                Files.exists(target) ? FileChange.Kind.UPDATED : FileChange.Kind.ADDED, folders.displayPath(target)));
    }

    /** Plans to delete a file that no entry provides any more, unless the user has edited it. */
    private void planRemoval(Path path, String recordedHash) throws IOException {
        String currentHash = hashOf(path);
        if (currentHash == null) {
            return;
        }
        if (!currentHash.equals(recordedHash) && !LineEndings.hasHashWithOtherEndings(path, recordedHash)) {
            warnings.add(folders.displayPath(path) + " is no longer among the files. It has your edits, so it stays.");
        } else if (!outsideAllowed && !ProjectPaths.realPath(path).startsWith(folders.root)) {
            warnings.add(
                    folders.displayPath(path) + " is no longer among the files. To remove it, add --allow-outside.");
            newHashes.put(path, recordedHash);
        } else if (!isWantedInAnotherCase(path)) {
            transaction.delete(path);
            changes.add(new FileChange(FileChange.Kind.REMOVED, folders.displayPath(path)));
        }
    }

    private boolean isWantedInAnotherCase(Path path) throws IOException {
        TargetFile file = claimed.get(key(path));
        return file != null && Files.exists(file.target()) && Files.isSameFile(file.target(), path);
    }

    private void checkAllowed(Path path) {
        if (!outsideAllowed && !path.startsWith(folders.root)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    path + " is outside the project's folder. If you mean Grin to write there, add --allow-outside.");
        }
        home.checkApartFrom(path);
        String name = folders.displayPath(path).toLowerCase(Locale.ROOT);
        if (name.equals(Manifest.FILE) || name.equals(LockFile.NAME) || ("/" + name + "/").contains("/.git/")) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    folders.displayPath(path)
                            + " belongs to Grin or to Git, and cannot be a loose file or a template.");
        }
    }

    private static @Nullable String hashOf(Path file) throws IOException {
        return Files.isRegularFile(file) ? Sha256.of(Files.newInputStream(file)) : null;
    }
}
