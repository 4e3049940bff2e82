package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.model.Text;
import grin.net.Cache;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin cache}: shows or empties the download cache. Emptying waits for other Grin processes that are using it.
 */
@Command(
        description = "Show or empty the download cache, which all computers share.",
        footer = {"  grin cache list", "  grin cache clean"})
final class CacheCommand extends Subcommand {
    @Parameters(paramLabel = "dir|list|clean", description = "Print its folder, list its downloads, or empty it.")
    String action = "";

    @Option(names = "--json", description = "Print the list as JSON.")
    boolean json;

    @Override
    int run() {
        Cache cache = new Cache(config().home().cache());
        switch (action) {
            case "dir" -> print(cache.folder());
            case "list" -> list(cache.list());
            case "clean" -> {
                long freed = cache.clean(() -> reporter().note("Waiting for another Grin to finish with the cache."));
                print("Freed " + Text.count(freed, "byte") + ".");
            }
            default -> throw new UsageException("Write dir, list or clean, not \"" + action + "\".");
        }
        return 0;
    }

    private void list(List<Cache.Entry> entries) {
        JsonArray list = new JsonArray();
        List<List<String>> rows = new ArrayList<>();
        for (Cache.Entry entry : entries) {
            list.add(new JsonObject()
                    .add("sha256", entry.sha256())
                    .add("size", entry.size())
                    .add("from", entry.from()));
            rows.add(List.of(entry.sha256().substring(0, 12), Text.count(entry.size(), "byte"), entry.from()));
        }
        if (json) {
            printJson(list);
        } else if (entries.isEmpty()) {
            reporter().note("The cache is empty.");
        } else {
            printTable(rows);
        }
    }
}
