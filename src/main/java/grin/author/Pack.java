package grin.author;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.ParseException;
import grin.archive.Archive;
import grin.archive.Selection;
import grin.archive.Tree;
import grin.archive.ZipWriter;
import grin.core.Setting;
import grin.disk.GamePath;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Listener;
import grin.model.LockFile;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Text;
import grin.store.PackageFolder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apiguardian.api.API;

/**
 * The files of a working folder that make up the package, and the release archives built from them. Local and generated
 * files are left out, a file that contains the user's token is an error, and the same files always give the same bytes.
 */
@API(status = API.Status.INTERNAL)
public final class Pack {
    private static final List<String> LOCAL_FILES =
            List.of(LockFile.NAME, LockFile.NAME + ".damaged", "picl.conf", "startup/00-grin.lua");
    private static final int MIN_TOKEN_LENGTH = 8;

    final Workspace workspace;
    final Tree files;
    /** The manifest as it is written into the archives. */
    final Manifest manifest;
    /** The files as an installed package, in the folder {@link PackageTrees#ROOT}. */
    final PackageFolder installed;

    private Pack(Workspace workspace, Tree files, Manifest manifest) throws IOException {
        this.workspace = workspace;
        this.files = files;
        this.manifest = manifest;
        this.installed = PackageTrees.asPackage(files, Options.NONE, workspace.config.limits());
    }

    /** Reads the folder, and warns of what would go wrong on a computer. */
    public static Pack of(Workspace workspace, Listener listener) throws IOException {
        Path folder = workspace.folder();
        Selection selected =
                Selection.of(Archive.hostFolder(folder, folder.toString(), workspace.config.limits()), Options.NONE);
        String export = workspace.export();
        LocalFileFilter local = new LocalFileFilter(workspace);
        List<String> include = selected.manifest().selection().include();
        List<Glob> hiddenOnPurpose = Glob.forDisk(Objects.requireNonNullElse(include, List.<String>of()).stream()
                .filter(glob -> LocalFileFilter.isHidden(glob.replaceFirst("^\\./", "")))
                .toList());
        String archive = workspace.name().repo() + ".zip";
        Map<String, byte[]> kept = new TreeMap<>();
        for (Tree.File file : selected.tree().files()) {
            String path = Text.fromBytes(file.path());
            boolean isLocal = (LocalFileFilter.isHidden(path) && !Glob.anyMatches(hiddenOnPurpose, file.path()))
                    || LOCAL_FILES.contains(path)
                    || List.of(archive, archive + ".base64").contains(GamePath.name(path))
                    || local.isGrinData(GamePath.child(export, path))
                    || (include == null && !path.equals(Manifest.FILE) && local.isIgnored(export, path));
            byte[] bytes = isLocal ? null : file.read();
            if (bytes != null && !GeneratedScript.isGenerated(bytes)) {
                refuseToken(path, bytes, workspace);
                kept.put(file.path(), bytes);
            }
        }
        if (kept.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND, folder + " has nothing to pack. Start a package with grin init.");
        }
        JsonObject fields = selected.manifest().toJson().remove("export");
        if (Text.isGuessed(kept.getOrDefault(Manifest.FILE, new byte[0]))) {
            listener.warning(Text.notUtf8(Manifest.FILE));
        }
        kept.computeIfPresent(Manifest.FILE, (path, written) -> strictManifest(written, fields));
        Pack pack = new Pack(workspace, Tree.of(kept), Manifest.of(fields, Manifest.FILE));
        new PackLinter(pack, listener).run(folder.resolve(export));
        return pack;
    }

    /**
     * Returns the manifest to pack, rewritten only if it has to be. It must lose {@code export}, which has already been
     * applied, and be strict JSON, which is all that the original Grin reads.
     */
    private static byte[] strictManifest(byte[] written, JsonObject fields) {
        try {
            if (com.eclipsesource.json.Json.parse(new String(written, UTF_8)).equals(fields)) {
                return written;
            }
        } catch (ParseException notPlain) {
            // It is written afresh below.
        }
        return Json.write(fields).getBytes(UTF_8);
    }

    private static void refuseToken(String path, byte[] bytes, Workspace workspace) {
        String token = workspace.config.text(Setting.GITHUB_TOKEN);
        if (token.length() >= MIN_TOKEN_LENGTH && new String(bytes, ISO_8859_1).contains(token)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    path + " holds your GitHub token. Take it out, or add the file to \"ignore\" in grin.json.");
        }
    }

    public List<String> paths() {
        return files.paths().stream().map(Text::fromBytes).toList();
    }

    /** Returns the bytes that the package takes on a computer's disk, as the game counts them. */
    public long size() throws IOException {
        return installed.size();
    }

    ReleaseAsset base64() throws IOException {
        return new ReleaseAsset(workspace.name().repo() + ".zip.base64", PackageTrees.base64(files));
    }

    /** Returns the {@code .zip.base64}, then the {@code .zip}. */
    List<ReleaseAsset> assets() throws IOException {
        // Installing strips a zip's single top folder. A package with no file at its top gets a wrapper folder to be
        // stripped instead.
        boolean hasTopFile = files.paths().stream().anyMatch(path -> !path.contains("/"));
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        ZipWriter.write(files, hasTopFile ? "" : "package", zip);
        return List.of(base64(), new ReleaseAsset(workspace.name().repo() + ".zip", zip.toByteArray()));
    }

    /** Writes both archives into a folder, and returns their paths. */
    public List<Path> writeTo(Path folder, Listener listener) throws IOException {
        String problem = PackLinter.localDependencyProblem(manifest);
        if (problem != null) {
            listener.warning(problem);
        }
        List<Path> written = new ArrayList<>();
        for (ReleaseAsset asset : assets()) {
            written.add(OutputFiles.write(folder.resolve(asset.name), asset.bytes));
        }
        return written;
    }
}
