package grin.source;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.net.Cache;
import grin.net.Urls;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * The source for {@code git+URL}, which is any Git repository. The ref is resolved to a commit, the lock records that
 * commit, and its files are cached as a zip. JGit is slow to load, so it is loaded only when the repository has to be
 * contacted.
 */
final class GitSource implements Source {
    private final SourceContext context;
    private final PackageFetcher fetcher;

    GitSource(SourceContext context, PackageFetcher fetcher) {
        this.context = context;
        this.fetcher = fetcher;
    }

    /** Whether a ref is a whole commit hash. */
    static boolean isCommitHash(String ref) {
        boolean hex = ref.length() == 40;
        for (int i = 0; hex && i < ref.length(); i++) {
            hex = HexFormat.isHexDigit(ref.charAt(i));
        }
        return hex;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        String ref = Objects.requireNonNullElse(spec.ref(), "HEAD");
        String commit = isCommitHash(ref) ? ref.toLowerCase(Locale.ROOT) : resolve(spec, ref);
        String stem = Urls.fileName(spec.target().replaceFirst("/?\\.git/?$", ""));
        Download download = new Download(Download.Kind.SOURCE, null, null, null, commit, null);
        return SingleRelease.withoutFetching(
                FetchRequest.of(requirement, SingleRelease.packageName(requirement, "git", stem), download), ref);
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        String commit = request.download().commit();
        if (commit == null || !isCommitHash(commit)) {
            throw GrinException.invalid("its lock entry has no commit. Install it again.");
        }
        return fetcher.fetch(request, (file, progress) -> {
            try (GitRemote remote = new GitRemote(request.source().target(), context, progress)) {
                remote.export(commit, file);
            }
        });
    }

    private String resolve(Spec spec, String ref) {
        Cache.Page cached = context.http.offline() ? context.cache().page(spec.toString()) : null;
        if (cached != null) {
            return cached.text();
        }
        try (GitRemote remote = new GitRemote(spec.target(), context, context.retryNotices)) {
            String commit = remote.resolve(ref);
            context.cache().savePage(spec.toString(), new Cache.Page("", commit));
            return commit;
        }
    }
}
