package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Setting;
import grin.core.Setup;
import grin.model.Json;
import grin.source.IndexEntry;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin search}: lists the entries of the package indexes that contain every given word. */
@Command(
        description = "Search the indexes and catalogues for packages.",
        footer = {"  grin search", "  grin search crypto --index https://example.org/index.json"})
final class SearchCommand extends Subcommand {
    @Parameters(paramLabel = "WORD", description = "Words that the name or description must have. Default: list all.")
    List<String> words = new ArrayList<>();

    @Option(names = "--index", paramLabel = "SPEC", description = "An index to ask in place of the configured ones.")
    List<String> indexes = new ArrayList<>();

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        Setup setup = network.applyTo(setup());
        if (!indexes.isEmpty()) {
            indexes.replaceAll(index -> !index.contains(":") && Files.exists(path(index))
                    ? path(index).toString()
                    : index);
            setup.config(config().with(Setting.INDEXES, Json.array(indexes)));
        }
        List<IndexEntry> found = setup.build().search(words);
        if (json) {
            JsonArray list = new JsonArray();
            for (IndexEntry entry : found) {
                list.add(new JsonObject()
                        .add("name", entry.name())
                        .add("description", entry.description())
                        .merge(entry.requirement().toJson().remove("name")));
            }
            printJson(list);
        } else if (found.isEmpty()) {
            reporter().note("No index has that. Any GitHub repository installs with grin install user/repo.");
        } else {
            printTable(found.stream()
                    .map(entry -> List.of(entry.name(), entry.requirement().toString(), entry.description()))
                    .toList());
        }
        return 0;
    }
}
