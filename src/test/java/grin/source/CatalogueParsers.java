package grin.source;

import grin.model.Fields;
import java.util.List;

/** Lets the fuzzers, which are in another package, reach the parser of PineStore's list. */
public final class CatalogueParsers {
    private CatalogueParsers() {}

    public static List<CatalogueEntry> projects(Fields list) {
        return new PineStoreCatalogue(list, null, false).entries(List.of());
    }
}
