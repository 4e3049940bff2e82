package grin.source;

import grin.archive.Tree;
import grin.model.GrinException;
import grin.model.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue in unicornpkg's format, which has a table {@code NAME.lua} for each package. The tables may lie in a
 * folder, on the web, or at the top of a package. A table is read when it is first needed, and a bad one is skipped.
 */
final class UnicornCatalogue implements Catalogue {
    static final String FORMAT = "unicornpkg";

    /** unicornpkg's own site cannot list its tables, and the repository that it is made from can. */
    static final String USUAL_PLACE = "unicornpkg/unicornpkg-main#main";

    private static final String EXTENSION = ".lua";
    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]*");

    private final Supplier<List<String>> listFiles;
    private final Function<String, @Nullable String> readFile;
    private final Supplier<UnicornTableReader> reader;
    private final Consumer<String> warn;
    private final Memo<Optional<CatalogueEntry>> tables = new Memo<>();

    private UnicornCatalogue(
            Supplier<List<String>> listFiles,
            Function<String, @Nullable String> readFile,
            Supplier<UnicornTableReader> reader,
            Consumer<String> warn) {
        this.listFiles = listFiles;
        this.readFile = readFile;
        this.reader = reader;
        this.warn = warn;
    }

    /** Opens the tables in a folder. {@code warn} takes the rest of a sentence about this catalogue. */
    static Catalogue in(ServerLocation folder, Supplier<UnicornTableReader> reader, Consumer<String> warn) {
        // Listing a local folder now shows that it is missing, even if only one name is looked up.
        List<String> local = folder.isRemote() ? null : folder.list();
        return new UnicornCatalogue(() -> local != null ? local : folder.list(), folder::read, reader, warn);
    }

    static Catalogue in(Tree files, Supplier<UnicornTableReader> reader, Consumer<String> warn) {
        return new UnicornCatalogue(files::paths, path -> textOf(files.find(path)), reader, warn);
    }

    private static @Nullable String textOf(Tree.@Nullable File file) {
        if (file == null) {
            return null;
        }
        try {
            return Text.decode(file.read());
        } catch (IOException e) {
            throw SourceContext.unreadable(file.path(), e);
        }
    }

    @Override
    public @Nullable CatalogueEntry find(String name) {
        return table(name.toLowerCase(Locale.ROOT)).or(() -> table(name)).orElse(null);
    }

    @Override
    public List<CatalogueEntry> entries(List<String> words) {
        List<String> names = new ArrayList<>();
        for (String file : listFiles.get()) {
            if (file.endsWith(EXTENSION)) {
                names.add(file.substring(0, file.length() - EXTENSION.length()));
            }
        }
        if (names.isEmpty()) {
            warn.accept("lists no tables, so it can find only whole names.");
            names.addAll(words);
        }
        return names.stream()
                .distinct()
                .sorted()
                .flatMap(name -> table(name).stream())
                .toList();
    }

    private Optional<CatalogueEntry> table(String name) {
        return tables.get(name, () -> {
            String source = NAME.matcher(name).matches() ? readFile.apply(name + EXTENSION) : null;
            try {
                return source == null
                        ? Optional.empty()
                        : Optional.of(reader.get().read(name, source));
            } catch (GrinException e) {
                warn.accept("has a table that was skipped: " + name + " (" + e.getMessage() + ").");
                return Optional.empty();
            }
        });
    }
}
