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

/** Any Git repository, locked to a commit, whose files are cached as a zip. JGit is loaded only on a cache miss. */
final class GitSource implements Source {
    private final Network network;
    private final Downloads downloads;

    GitSource(Network network, Downloads downloads) {
        this.network = network;
        this.downloads = downloads;
    }

    /** Whether a ref is a whole commit hash. */
    static boolean isCommit(String ref) {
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
        String commit = isCommit(ref) ? ref.toLowerCase(Locale.ROOT) : resolve(spec, ref);
        String stem = Urls.fileName(spec.target().replaceFirst("/?\\.git/?$", ""));
        Download download = new Download(Download.Kind.SOURCE, null, null, null, commit, null);
        return Only.listed(Only.order(requirement, Only.name(requirement, "git", stem), download), ref);
    }

    @Override
    public Fetched fetch(Order order) {
        String commit = order.download().commit();
        if (commit == null || !isCommit(commit)) {
            throw GrinException.invalid("its lock entry has no commit. Install it again.");
        }
        return downloads.fetch(order, (file, progress) -> {
            try (GitRemote remote = new GitRemote(order.source().target(), network, progress)) {
                remote.export(commit, file);
            }
        });
    }

    private String resolve(Spec spec, String ref) {
        Cache.Page known = network.http.offline() ? network.cache().page(spec.toString()) : null;
        if (known != null) {
            return known.text();
        }
        try (GitRemote remote = new GitRemote(spec.target(), network, network.quietly)) {
            String commit = remote.resolve(ref);
            network.cache().savePage(spec.toString(), new Cache.Page("", commit));
            return commit;
        }
    }
}
