package grin.core;

import grin.infer.LayoutInference;
import grin.model.Download;
import grin.model.DownloadRule;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Spec;
import grin.model.Version;
import grin.source.Fetched;
import grin.source.Release;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Offers a repository's own installer, in a warning of its own or as the last line of a refusal. The offer travels as text, because
 * that is all that reaches {@code grin-get} from either engine, and {@link #lineIn} reads it back.
 */
@API(status = API.Status.INTERNAL)
public final class InstallerOffer {
    private static final List<String> ASSET_GLOBS = List.of("install*.lua", "*install*.lua", "setup*.lua");
    private static final Pattern SOURCE_ARCHIVE = Pattern.compile("(.*)/archive/(?:refs/tags/)?(.+)\\.zip");
    private static final Pattern OFFER =
            Pattern.compile("(?:\\A|\n)\\S+ (?:has its own installer\\. Try|also has its own installer): \\S+ (.+)\\z");

    /** The version whose installer is looked for, with the download that may hold it or tell of it. */
    private record Subject(PackageName name, Version version, Spec source, Options options, Fetched files) {}

    private InstallerOffer() {}

    /** Adds the offer to the refusal of a release in which several assets could be the package. */
    static GrinException afterAssetTie(GrinException tie, Release release, TrustedSources sources) {
        try {
            Download download = DownloadRule.SOURCES.pick(release.download(), Options.NONE);
            Fetched files = sources.fetch(release.name(), release.source(), download, Options.NONE);
            Subject subject = new Subject(release.name(), release.version(), release.source(), Options.NONE, files);
            String offer = after("", subject, sources);
            return offer == null ? tie : new GrinException(tie.kind(), tie.getMessage() + "\n" + offer, tie);
        } catch (GrinException noSources) {
            return tie;
        }
    }

    /**
     * The sentence that offers the package's installer, or null if it has none.
     *
     * @param complaint what the user is told is wrong. If that has a command to try, the installer is a second choice
     */
    static @Nullable String after(String complaint, Locked entry, TrustedSources sources) {
        Fetched files = sources.download(entry);
        return after(
                complaint, new Subject(entry.name(), entry.version(), entry.source(), entry.options(), files), sources);
    }

    private static @Nullable String after(String complaint, Subject entry, TrustedSources sources) {
        String line = bestLine(entry, sources);
        String opening =
                complaint.contains("Try: ") ? " also has its own installer: " : " has its own installer. Try: ";
        return line == null
                ? null
                : entry.name() + opening + sources.suggestions().program() + " " + line;
    }

    /** The line that a warning or a refusal offers, or null if it offers none. */
    public static @Nullable InstallerLine lineIn(String message) {
        Matcher offer = OFFER.matcher(message);
        return offer.find() ? InstallerLine.parse(offer.group(1)) : null;
    }

    /** A README may also tell how to install other things, so a line that does not name the repository comes last. */
    private static @Nullable String bestLine(Subject entry, TrustedSources sources) {
        LayoutInference.Installers found =
                sources.analyzer().installers(entry.name(), entry.source(), entry.files(), entry.options());
        List<String> runLines = found.readmeLines().stream()
                .filter(line -> line.matches("\\w+ run .*"))
                .toList();
        String repo = "/" + entry.name().repo().toLowerCase(Locale.ROOT) + "/";
        for (String line : runLines) {
            if (line.toLowerCase(Locale.ROOT).contains(repo)) {
                return line;
            }
        }
        String address = assetAddress(entry, sources);
        address = address != null ? address : scriptAddress(entry, found.script());
        if (address != null) {
            return "wget run " + address;
        }
        return (runLines.isEmpty() ? found.readmeLines() : runLines)
                .stream().findFirst().orElse(null);
    }

    private static @Nullable String assetAddress(Subject entry, TrustedSources sources) {
        for (Release release : sources.listedReleases(entry.name())) {
            for (String glob : release.version().equals(entry.version()) ? ASSET_GLOBS : List.<String>of()) {
                try {
                    Download asset = release.download().apply(Options.NONE.with("asset", glob));
                    String address = Objects.requireNonNullElse(asset.url(), "");
                    if (asset.kind() == Download.Kind.FILE && isOfferable(address)) {
                        return address;
                    }
                } catch (GrinException e) {
                    // No asset has such a name, or several have.
                }
            }
        }
        return null;
    }

    private static @Nullable String scriptAddress(Subject entry, @Nullable String script) {
        String archive = entry.files().download().url();
        Matcher parts = SOURCE_ARCHIVE.matcher(archive == null ? "" : archive);
        if (script == null || entry.options().export() != null || !parts.matches()) {
            return null;
        }
        String address = parts.group(1) + "/raw/" + parts.group(2) + "/" + script;
        return isOfferable(address) ? address : null;
    }

    private static boolean isOfferable(String address) {
        return address.matches("https?://[\\w./:@+=,%~-]+") && !address.contains("uninstall");
    }
}
