package grin.source;

import grin.archive.Bytes;
import grin.archive.Format;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Requirement;
import grin.model.Version;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * The source for {@code installer:LINE}. Its one release is the line's download, which is kept in the package's folder
 * until it is run. Nothing is run here.
 */
final class InstallerSource implements Source {
    private final PastebinSource pastebin;
    private final PackageFetcher fetcher;

    InstallerSource(PastebinSource pastebin, PackageFetcher fetcher) {
        this.pastebin = pastebin;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        InstallerLine line = Objects.requireNonNull(InstallerLine.of(requirement.spec()));
        Download download = new Download(
                line.isPaste() ? Download.Kind.TEXT : Download.Kind.FILE,
                line.isPaste() ? pastebin.url(line.address()) : line.address(),
                null,
                InstallerLine.SCRIPT,
                null,
                null);
        FetchRequest request = FetchRequest.of(
                requirement, Objects.requireNonNullElse(requirement.options().name(), line.defaultName()), download);
        return SingleRelease.ofFetched(request, fetch(request));
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        InstallerLine line = Objects.requireNonNull(InstallerLine.of(request.source()));
        Fetched script = line.isPaste() ? pastebin.fetch(request, line.address()) : fetcher.fetch(request);
        if (line.runsScript() && isArchive(script, request)) {
            throw GrinException.invalid("that is an archive. Install it with: install " + line.address());
        }
        return script;
    }

    private static boolean isArchive(Fetched script, FetchRequest request) {
        Bytes bytes = script.original();
        try {
            return bytes != null && Format.of(bytes).isArchive();
        } catch (IOException e) {
            throw SourceContext.unreadable(request.label(), e);
        }
    }
}
