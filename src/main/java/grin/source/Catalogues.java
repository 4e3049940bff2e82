package grin.source;

import com.eclipsesource.json.JsonValue;
import grin.archive.Format;
import grin.archive.Tree;
import grin.model.GrinException;
import grin.model.PackageName;
import grin.model.Spec;
import grin.model.Text;
import grin.net.Urls;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The catalogues that are turned on, by the setting {@code indexes} or by the computer's {@code grin.indexes}. A
 * catalogue is an index in another project's format, and its entries are the specs {@code FORMAT:NAME}. Each is opened
 * when it is first asked. One that cannot be read costs a warning, and the rest still count.
 */
final class Catalogues implements AutoCloseable {
    static final List<String> FORMATS = List.of(PineStoreCatalogue.FORMAT, UnicornCatalogue.FORMAT);

    /**
     * One item of the setting: a format alone, or {@code FORMAT:WHERE} for a copy.
     *
     * @param trusted false if a program on the computer could have written it
     */
    record Location(String text, boolean trusted) {
        String format() {
            return text.split(":", 2)[0];
        }

        @Nullable
        String where() {
            return text.contains(":") ? text.substring(format().length() + 1) : null;
        }
    }

    private final SourceSettings settings;
    private final SourceContext context;
    private final BiFunction<Spec, Boolean, Tree> fetchPackage;
    private final List<Location> locations = new ArrayList<>();
    private final Memo<Catalogue> opened = new Memo<>();
    private final Set<Location> failed = ConcurrentHashMap.newKeySet();
    private @Nullable UnicornTableReader tableReader;

    /** Reads nothing yet. {@code fetchPackage} gets a catalogue that is a package, and is told if the user named it. */
    Catalogues(SourceSettings settings, SourceContext context, BiFunction<Spec, Boolean, Tree> fetchPackage) {
        this.settings = settings;
        this.context = context;
        this.fetchPackage = fetchPackage;
        settings.indexes.stream().filter(this::isCatalogue).forEach(text -> locations.add(new Location(text, true)));
        for (String text : Objects.requireNonNullElse(settings.computerIndexes, List.<String>of())) {
            Location location = new Location(text, false);
            if (FORMATS.contains(location.format()) && !settings.indexes.contains(text)) {
                locations.add(location);
            }
        }
    }

    /** A folder that has a format's name and an index in it stays the plain index that it was. */
    private boolean isCatalogue(String text) {
        Location location = new Location(text, true);
        return FORMATS.contains(location.format())
                && (location.where() != null
                        || !Files.exists(new ServerLocation(text, context, null).hostPath("index.json")));
    }

    /** The user's come first, in the order of the setting. */
    List<Location> locations() {
        return locations;
    }

    @Nullable
    CatalogueEntry findIn(Location location, String name) {
        return ask(location, catalogue -> catalogue.find(name));
    }

    List<CatalogueEntry> entries(Location location, List<String> words) {
        return Objects.requireNonNullElse(ask(location, catalogue -> catalogue.entries(words)), List.of());
    }

    /** Finds the entry that a spec {@code FORMAT:NAME} names, in the first catalogue of that format that has it. */
    CatalogueEntry find(Spec spec) {
        if (PackageName.tryParse(spec.prefix() + "/" + spec.rest()) == null) {
            throw GrinException.invalid("that is no package's name. To use a copy of the catalogue: "
                    + howToTurnOn(List.of(spec.target())));
        }
        for (Location location : turnedOn(spec.prefix())) {
            CatalogueEntry entry = findIn(location, spec.rest());
            if (entry != null) {
                return entry;
            }
        }
        throw new GrinException(
                GrinException.Kind.NOT_FOUND,
                turnedOn(spec.prefix()).isEmpty()
                        ? "its catalogue is not turned on. To use it: " + howToTurnOn(List.of(spec.prefix()))
                        : "no catalogue that could be read has this name.");
    }

    /** Returns sentences that name the catalogues that are off and say how to turn them on, or null if all are on. */
    @Nullable
    String advice() {
        List<String> off =
                FORMATS.stream().filter(format -> turnedOn(format).isEmpty()).toList();
        return off.isEmpty()
                ? null
                : "Catalogues that are not turned on: " + String.join(", ", off) + ". To use them: " + howToTurnOn(off);
    }

    private List<Location> turnedOn(String format) {
        return locations.stream()
                .filter(location -> location.format().equals(format))
                .toList();
    }

    /** The command sets the whole list, so it repeats what is there. */
    private String howToTurnOn(List<String> more) {
        List<String> onComputer = settings.computerIndexes;
        List<String> all = new ArrayList<>(onComputer != null ? onComputer : settings.indexes);
        all.addAll(more);
        if (onComputer != null) {
            return "set grin.indexes " + String.join(",", all);
        }
        all.replaceAll(index -> index.matches("[\\w:/.#@~+-]+") ? index : '"' + index + '"');
        return "grin config set indexes " + String.join(" ", all);
    }

    private <T> @Nullable T ask(Location location, Function<Catalogue, @Nullable T> question) {
        try {
            return failed.contains(location) ? null : question.apply(opened.get(location, () -> open(location)));
        } catch (GrinException e) {
            failed.add(location);
            warn(location, "was passed over: " + e.getMessage());
            return null;
        }
    }

    private void warn(Location location, String text) {
        String where = location.where();
        String shown = where != null && SourceContext.isAddress(where)
                ? location.format() + ":" + Urls.shown(where)
                : location.text();
        context.warnOnce(Text.oneLine("The catalogue " + shown + " " + text));
    }

    private Catalogue open(Location location) {
        String where = location.where();
        boolean trusted = location.trusted() || where == null;
        if (location.format().equals(PineStoreCatalogue.FORMAT)) {
            return PineStoreCatalogue.open(server(where != null ? where : settings.pineStore, trusted), trusted);
        }
        ServerLocation folder = where == null ? null : server(where, trusted);
        Spec spec = where == null || folder == null
                ? Spec.parse(UnicornCatalogue.USUAL_PLACE)
                : packageSpecOf(where, folder);
        return spec != null
                ? UnicornCatalogue.in(
                        fetchPackage.apply(spec, trusted), this::tableReader, text -> warn(location, text))
                : UnicornCatalogue.in(Objects.requireNonNull(folder), this::tableReader, text -> warn(location, text));
    }

    private ServerLocation server(String where, boolean trusted) {
        return trusted
                ? new ServerLocation(where, context, settings.disk)
                : ServerLocation.untrusted(where, context, settings.disk);
    }

    /** Returns the spec of the archive or the repository that holds the tables, or null if they are in a folder. */
    private @Nullable Spec packageSpecOf(String where, ServerLocation folder) {
        if (Format.hasArchiveExtension(where)) {
            return folder.isOnHost()
                    ? Spec.of(
                            Spec.Kind.HOST_PATH,
                            folder.hostPath("").toAbsolutePath().toString())
                    : Spec.parse(folder.address("").replaceFirst("^disk:/*", "/"));
        }
        if (where.startsWith("disk:") || folder.isLocalFolder()) {
            return null;
        }
        Spec spec = Spec.parse(where);
        return spec.kind() == Spec.Kind.GITHUB ? spec : null;
    }

    private synchronized UnicornTableReader tableReader() {
        if (tableReader == null) {
            tableReader = new UnicornTableReader(Map.of(
                    "github", settings.web(),
                    "pastebin", settings.pastebin,
                    "gitlab", forge("gitlab", "https://gitlab.com"),
                    "codeberg", forge("codeberg", "https://codeberg.org")));
        }
        return tableReader;
    }

    /** A rule for a forge of the user's own also moves the files of that forge's tables. */
    private String forge(String prefix, String usual) {
        JsonValue rule = settings.rules.get(prefix);
        String url = rule == null ? "" : UrlRule.read(prefix, rule).url();
        int user = url.indexOf("/{user}");
        return user >= 0 && url.indexOf('{') > user ? url.substring(0, user) : usual;
    }

    /** Whether an address is on a forge that the user's own rule names, and so may be private. */
    boolean isOnUsersForge(String address) {
        return UrlRule.BUILT_IN_URLS.keySet().stream()
                .map(prefix -> forge(prefix, ""))
                .anyMatch(site -> !site.isEmpty() && address.startsWith(site + "/"));
    }

    @Override
    public synchronized void close() {
        if (tableReader != null) {
            tableReader.close();
        }
    }
}
