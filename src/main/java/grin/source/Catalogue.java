package grin.source;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An index in another project's format, which has been opened. Its methods fail if it cannot be read, and {@link
 * Catalogues} turns that into a warning.
 */
interface Catalogue {
    /** Finds an entry by its name, in any letter case. */
    @Nullable
    CatalogueEntry find(String name);

    /** Lists every entry. A catalogue that cannot be listed tries the words of the search as names. */
    List<CatalogueEntry> entries(List<String> words);
}
