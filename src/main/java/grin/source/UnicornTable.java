package grin.source;

import grin.model.FileMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one of unicornpkg's package tables says, once it has been checked.
 *
 * @param fileMap its files, in whose addresses {@code {ref}} may stand
 * @param ref the branch, tag or commit for {@code {ref}}
 * @param repository the address of the Git repository that can turn the ref into a commit
 * @param gist {@code ID/REVISION}, if the map holds names in that gist, whose addresses only GitHub's API can tell
 * @param scripts the names of the table's scripts
 * @param elsewhere the paths of the files that are no program, module or help page
 */
record UnicornTable(
        String name,
        String description,
        @Nullable String version,
        FileMap fileMap,
        @Nullable String ref,
        @Nullable String repository,
        @Nullable String gist,
        List<String> scripts,
        List<String> elsewhere)
        implements CatalogueEntry {

    @Override
    public String format() {
        return UnicornCatalogue.FORMAT;
    }
}
