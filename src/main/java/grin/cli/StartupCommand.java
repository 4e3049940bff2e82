package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Grin;
import grin.core.Startup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin startup}: lists what the packages run at boot, or stores the player's choice for one package. */
@Command(
        description = {
            "List what packages run at boot, or turn that on or off.",
            "A startup in the background runs behind the shell, as a service does."
        },
        footer = {"  grin startup", "  grin startup ann/clock background"})
final class StartupCommand extends Subcommand {
    @Parameters(index = "0", arity = "0..1", paramLabel = "NAME", description = "An installed package.")
    @Nullable
    String name;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "on|off|background",
            description = "Your choice for it, which upgrades keep.")
    @Nullable
    String choice;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    int run() {
        Grin grin = setup().build();
        List<Startup> startups = name == null ? grin.startups() : grin.setStartup(name, parseChoice());
        JsonArray list = new JsonArray();
        List<List<String>> rows = new ArrayList<>();
        for (Startup startup : startups) {
            String kind = startup.isService() ? "service" : "startup";
            String log = startup.log() == null ? "" : "/" + startup.log();
            JsonObject item = new JsonObject()
                    .add("name", startup.name().toString())
                    .add("kind", kind)
                    .add("path", "/" + startup.path())
                    .add("choice", startup.choice().toString());
            list.add(log.isEmpty() ? item : item.add("log", log));
            rows.add(List.of(startup.name().toString(), kind, startup.choice().toString(), log));
        }
        if (startups.isEmpty() && !json) {
            reporter().note("No package has a startup or a service.");
        }
        return new CommandResult(TextTable.format(rows), json ? list : null, null).print(this);
    }

    private Startup.Choice parseChoice() {
        for (Startup.Choice known : Startup.Choice.values()) {
            if (known.toString().equals(choice)) {
                return known;
            }
        }
        throw new UsageException("Choose on, off or background, as in: grin startup " + name + " off");
    }
}
