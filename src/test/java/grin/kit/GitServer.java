package grin.kit;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheBuilder;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.internal.storage.dfs.DfsRepositoryDescription;
import org.eclipse.jgit.internal.storage.dfs.InMemoryRepository;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.transport.PacketLineOut;
import org.eclipse.jgit.transport.RefAdvertiser;
import org.eclipse.jgit.transport.UploadPack;

/** A Git repository in memory, served over smart HTTP. */
public final class GitServer {
    public final String url;

    private final InMemoryRepository repository = new InMemoryRepository(new DfsRepositoryDescription("served"));

    /** Serves at a path such as {@code /tool.git}. The default branch is {@code main}. */
    public GitServer(WebServer server, String path) {
        url = server.url() + path;
        server.on(
                path + "/info/refs",
                request -> answer("advertisement", out -> {
                    PacketLineOut lines = new PacketLineOut(out);
                    lines.writeString("# service=git-upload-pack\n");
                    lines.end();
                    uploadPack().sendAdvertisedRefs(new RefAdvertiser.PacketLineOutRefAdvertiser(lines));
                }));
        server.on(
                path + "/git-upload-pack",
                request -> answer("result", out -> {
                    try {
                        uploadPack().upload(body(request), out, null);
                    } catch (IOException reportedInTheAnswer) {
                        out.flush();
                    }
                }));
    }

    /** Commits exactly these files on top of a branch, and returns the commit. Text after "-> " is a link's target. */
    public String commit(String branch, Object... files) {
        try (ObjectInserter objects = repository.newObjectInserter()) {
            DirCache index = DirCache.newInCore();
            DirCacheBuilder builder = index.builder();
            for (Map.Entry<String, byte[]> file : Archives.files(files).entrySet()) {
                DirCacheEntry entry = new DirCacheEntry(file.getKey());
                byte[] contents = file.getValue();
                boolean link = new String(contents, StandardCharsets.UTF_8).startsWith("-> ");
                entry.setFileMode(link ? FileMode.SYMLINK : FileMode.REGULAR_FILE);
                entry.setObjectId(objects.insert(
                        Constants.OBJ_BLOB,
                        link ? Arrays.copyOfRange(contents, "-> ".length(), contents.length) : contents));
                builder.add(entry);
            }
            builder.finish();
            RefUpdate update = repository.updateRef(Constants.R_HEADS + branch);
            ObjectId parent = update.getRef().getObjectId();
            CommitBuilder commit = new CommitBuilder();
            commit.setTreeId(index.writeTree(objects));
            commit.setParentIds(parent == null ? List.of() : List.of(parent));
            commit.setAuthor(new PersonIdent("test", "test@example.com"));
            commit.setCommitter(commit.getAuthor());
            update.setNewObjectId(objects.insert(commit));
            objects.flush();
            update.update();
            repository.updateRef(Constants.HEAD).link(Constants.R_HEADS + "main");
            return update.getNewObjectId().name();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private UploadPack uploadPack() {
        UploadPack pack = new UploadPack(repository);
        pack.setBiDirectionalPipe(false);
        return pack;
    }

    private static InputStream body(RecordedRequest request) throws IOException {
        InputStream in = new ByteArrayInputStream(request.getBody().toByteArray());
        return "gzip".equals(request.getHeaders().get("Content-Encoding")) ? new GZIPInputStream(in) : in;
    }

    private static MockResponse.Builder answer(String type, Archives.Writer body) {
        return WebServer.ok(Archives.written(body)).setHeader("Content-Type", "application/x-git-upload-pack-" + type);
    }
}
