package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.AvailableUpgrade;
import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.model.PackageId;
import grin.server.Fleet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code grin list}: prints the installed packages as a table, a dependency tree or JSON. It changes nothing. */
@Command(
        description = "List the installed packages.",
        footer = {"  grin list --tree", "  grin list --outdated --json", "  grin list --world ./world --all"})
final class ListCommand extends Subcommand {
    @Option(names = "--tree", description = "Show each package under what needs it.")
    boolean tree;

    @Option(names = "--outdated", description = "Ask the sources, and list only packages that an upgrade would change.")
    boolean outdated;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    WorldOptions world = new WorldOptions();

    @Override
    boolean acceptFastArguments(List<String> words) {
        return words.isEmpty();
    }

    @Override
    int run() {
        if (world.targetsWorld(this)) {
            Fleet fleet = world.fleet(this, false, network::applyTo);
            WorldReport report = new WorldReport(this, fleet, json ? "packages" : null);
            fleet.query(this::resultFor, report);
            return report.print();
        }
        return resultFor(network.applyTo(setup()).build()).print(this);
    }

    private CommandResult resultFor(Grin grin) {
        List<InstalledPackage> packages = new ArrayList<>(grin.list());
        Map<PackageId, AvailableUpgrade> upgrades = outdated ? grin.upgrades() : Map.of();
        Map<PackageId, String> newer = new HashMap<>();
        upgrades.forEach((id, upgrade) -> newer.put(id, describe(upgrade)));
        if (outdated && (json || !tree)) {
            packages.removeIf(installed -> !newer.containsKey(installed.id()));
        }
        if (json) {
            JsonArray list = new JsonArray();
            for (InstalledPackage installed : packages) {
                JsonObject item = InstalledPackageJson.of(installed);
                AvailableUpgrade upgrade = upgrades.get(installed.id());
                list.add(
                        upgrade == null
                                ? item
                                : item.add("latest", upgrade.latest()).add("wanted", upgrade.wanted()));
            }
            return new CommandResult(List.of(), list, null);
        }
        if (packages.isEmpty()) {
            String none = outdated ? "Everything is up to date." : "No packages.";
            if (world.folder != null) {
                return CommandResult.of(List.of(none));
            }
            reporter().note(outdated ? none : none + " Add one with grin install user/repo.");
        }
        if (tree) {
            return CommandResult.of(DependencyTree.render(packages, newer));
        }
        List<List<String>> rows = new ArrayList<>();
        for (InstalledPackage installed : packages) {
            rows.add(List.of(
                    installed.name().toString(), DependencyTree.versionLabel(installed, newer), statusNote(installed)));
        }
        return CommandResult.of(TextTable.format(rows));
    }

    private static String describe(AvailableUpgrade upgrade) {
        String wanted = upgrade.wanted();
        return upgrade.latest().equals(wanted)
                ? upgrade.latest()
                : upgrade.latest() + " (with --latest" + (wanted == null ? "" : ", else " + wanted) + ")";
    }

    private static String statusNote(InstalledPackage installed) {
        return !installed.direct() ? "(dependency)" : installed.active() ? "" : "(not on the path)";
    }
}
