package grin.core;

import java.util.List;
import org.apiguardian.api.API;

/**
 * What a command did to a computer, or in a dry run would do. A package that was written afresh is in both lists.
 *
 * @param asked the packages that the command named, whether or not they were there before
 * @param hooks the scripts that ran
 */
@API(status = API.Status.STABLE)
public record Change(
        List<InstalledPackage> added,
        List<InstalledPackage> removed,
        List<InstalledPackage> asked,
        List<Hook> hooks,
        List<String> notes,
        List<String> warnings) {

    public boolean isEmpty() {
        return added.isEmpty() && removed.isEmpty();
    }
}
