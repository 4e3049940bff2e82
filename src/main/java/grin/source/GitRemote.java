package grin.source;

import grin.model.GrinException;
import grin.model.GrinException.Kind;
import grin.model.Limits;
import grin.model.Text;
import grin.net.Progress;
import grin.net.Urls;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.eclipse.jgit.errors.NoRemoteRepositoryException;
import org.eclipse.jgit.errors.TransportException;
import org.eclipse.jgit.internal.storage.dfs.DfsRepositoryDescription;
import org.eclipse.jgit.internal.storage.dfs.InMemoryRepository;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.NullProgressMonitor;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.transport.FetchConnection;
import org.eclipse.jgit.transport.RefSpec;
import org.eclipse.jgit.transport.TagOpt;
import org.eclipse.jgit.transport.Transport;
import org.eclipse.jgit.transport.TransportHttp;
import org.eclipse.jgit.transport.URIish;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.util.FS;

/**
 * A session with one remote Git repository, which resolves refs and exports commits through JGit. Fetched objects are
 * kept in memory until it is closed, so nothing is cloned to disk and the user's Git configuration has no effect.
 */
final class GitRemote implements AutoCloseable {
    private static final int TIMEOUT_SECONDS = 20;

    private final String url;
    private final SourceContext context;
    private final GitHttpAdapter http;
    private final InMemoryRepository repository;

    GitRemote(String url, SourceContext context, Progress progress) {
        boolean onHost = url.startsWith("file://") || url.startsWith("/");
        if (!SourceContext.isAddress(url) && !url.startsWith("git://") && !onHost) {
            throw GrinException.invalid(
                    "Grin reaches Git over https, http, git and file addresses. Use the repository's https address.");
        }
        if (context.http.offline() && !onHost) {
            throw new GrinException(
                    Kind.NETWORK, "it is not in the cache, and Grin is offline. Run it again without --offline.");
        }
        this.url = url;
        this.context = context;
        http = new GitHttpAdapter(url, context, progress);
        try {
            repository = new InMemoryRepository.Builder()
                    .setRepositoryDescription(new DfsRepositoryDescription(url))
                    .setFS(FS.DETECTED)
                    .build();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Returns the full hash of the commit that a branch, a tag or an abbreviated hash names. */
    String resolve(String name) {
        try {
            Collection<Ref> refs;
            try (Transport transport = open();
                    FetchConnection connection = transport.openFetch()) {
                refs = connection.getRefs();
            }
            TreeSet<String> names = new TreeSet<>();
            for (String prefix : List.of("", "refs/tags/", "refs/heads/")) {
                for (Ref ref : refs) {
                    ObjectId id = ref.getPeeledObjectId() != null ? ref.getPeeledObjectId() : ref.getObjectId();
                    if (id != null && ref.getName().equals(prefix + name)) {
                        return id.name();
                    }
                    if (!prefix.isEmpty() && ref.getName().startsWith(prefix)) {
                        names.add(Text.printable(ref.getName().substring(prefix.length())));
                    }
                }
            }
            if (name.matches("[0-9a-fA-F]{4,}")) {
                fetchEverything();
                ObjectId id = repository.resolve(name + "^{commit}");
                if (id != null) {
                    return id.name();
                }
            }
            throw new GrinException(
                    Kind.NOT_FOUND,
                    "there is no branch, tag or commit \"" + name + "\". It has "
                            + (names.isEmpty() ? "none" : Text.joinAtMost(new ArrayList<>(names), 10)) + ".");
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Writes a commit's files as a zip with one top folder. Links stay links, and submodules are left out. */
    void export(String commit, Path file) throws IOException {
        ObjectId id = ObjectId.fromString(commit);
        fetch(id);
        Limits limits = context.limits;
        try (RevWalk commits = new RevWalk(repository);
                TreeWalk walk = new TreeWalk(repository);
                ZipArchiveOutputStream zip = new ZipArchiveOutputStream(file)) {
            walk.addTree(commits.parseCommit(id).getTree());
            long bytes = 0;
            for (int entries = 1; walk.next(); entries++) {
                if (entries > limits.entries()) {
                    throw Limits.exceeded(
                            "the commit has more than " + Text.count(limits.entries(), "file"), "entries");
                }
                if (walk.isSubtree()) {
                    walk.enterSubtree();
                } else if (!FileMode.GITLINK.equals(walk.getRawMode(0))) {
                    ObjectLoader contents = walk.getObjectReader().open(walk.getObjectId(0));
                    bytes += contents.getSize();
                    if (bytes > limits.unpackedBytes()) {
                        throw Limits.exceeded(
                                "the commit holds more than " + Text.count(limits.unpackedBytes(), "byte"),
                                "unpackedBytes");
                    }
                    ZipArchiveEntry entry = new ZipArchiveEntry(commit + "/" + walk.getPathString());
                    entry.setUnixMode(walk.getRawMode(0));
                    entry.setTime(commits.parseCommit(id).getCommitTime() * 1000L);
                    zip.putArchiveEntry(entry);
                    contents.copyTo(zip);
                    zip.closeArchiveEntry();
                }
            }
        }
    }

    /** Fetches only the given commit, or every branch and tag if the server is too old or too simple to allow that. */
    private void fetch(ObjectId commit) {
        try {
            try (Transport transport = open()) {
                transport.setDepth(1);
                transport.fetch(NullProgressMonitor.INSTANCE, List.of(new RefSpec(commit.name())));
            } catch (TransportException e) {
                http.rethrowFailure();
                fetchEverything();
            }
            if (!repository.getObjectDatabase().has(commit)) {
                throw new GrinException(
                        Kind.NOT_FOUND, "the repository has no commit " + commit.name() + ". Name another ref.");
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void fetchEverything() throws IOException {
        try (Transport transport = open()) {
            transport.fetch(
                    NullProgressMonitor.INSTANCE,
                    List.of(new RefSpec("+refs/heads/*:refs/heads/*"), new RefSpec("+refs/tags/*:refs/tags/*")));
        }
    }

    private Transport open() throws IOException {
        try {
            Transport transport = Transport.open(repository, new URIish(url));
            transport.setTimeout(TIMEOUT_SECONDS);
            transport.setTagOpt(TagOpt.NO_TAGS);
            if (transport instanceof TransportHttp overHttp) {
                overHttp.setHttpConnectionFactory(http);
            }
            return transport;
        } catch (URISyntaxException e) {
            throw GrinException.invalid("\"" + Urls.shown(url) + "\" is not the address of a Git repository.");
        }
    }

    private GrinException failure(IOException cause) {
        http.rethrowFailure();
        String detail = String.valueOf(cause.getMessage()).replace(url + ": ", "");
        return cause instanceof NoRemoteRepositoryException
                ? new GrinException(
                        Kind.NOT_FOUND,
                        "there is no Git repository at " + Urls.shown(url)
                                + ". Check the address; it may also be private.",
                        cause)
                : new GrinException(
                        Kind.NETWORK,
                        Urls.shown(url) + " could not be fetched (" + Text.printable(detail) + "). Check the address.",
                        cause);
    }

    @Override
    public void close() {
        repository.close();
    }
}
