package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.model.Json;
import grin.model.PackageId;
import grin.server.Fleet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "List the installed packages.",
        footer = {"  grin list --tree", "  grin list --outdated --json", "  grin list --world ./world --all"})
final class ListCommand extends Subcommand {
    @Option(names = "--tree", description = "Show each package under what needs it.")
    boolean tree;

    @Option(names = "--outdated", description = "Ask the sources, and list only packages that have a newer version.")
    boolean outdated;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    WorldOptions world = new WorldOptions();

    @Override
    boolean takeWords(List<String> words) {
        return words.isEmpty();
    }

    @Override
    int run() {
        if (world.areGiven(this)) {
            Fleet fleet = world.fleet(this, false, network::applyTo);
            WorldReport report = new WorldReport(this, fleet, json ? "packages" : null);
            fleet.ask(this::on, report);
            return report.print();
        }
        return on(network.applyTo(setup()).build()).print(this);
    }

    private Report on(Grin grin) {
        List<InstalledPackage> packages = new ArrayList<>(grin.list());
        Map<PackageId, String> newer = outdated ? grin.outdated() : Map.of();
        if (outdated && (json || !tree)) {
            packages.removeIf(installed -> !newer.containsKey(installed.id()));
        }
        if (json) {
            JsonArray list = new JsonArray();
            for (InstalledPackage installed : packages) {
                list.add(outdated ? toJson(installed).add("latest", newer.get(installed.id())) : toJson(installed));
            }
            return new Report(List.of(), list, null);
        }
        if (packages.isEmpty()) {
            String none = outdated ? "Everything is up to date." : "No packages.";
            if (world.folder != null) {
                return Report.of(List.of(none));
            }
            reporter().note(outdated ? none : none + " Add one with grin install user/repo.");
        }
        if (tree) {
            return Report.of(tree(packages, newer));
        }
        List<List<String>> rows = new ArrayList<>();
        for (InstalledPackage installed : packages) {
            rows.add(List.of(installed.name().toString(), version(installed, newer), remark(installed)));
        }
        return Report.of(table(rows));
    }

    private static String version(InstalledPackage installed, Map<PackageId, String> newer) {
        return installed.version() + (newer.containsKey(installed.id()) ? " -> " + newer.get(installed.id()) : "");
    }

    private static String remark(InstalledPackage installed) {
        return !installed.direct() ? "(dependency)" : installed.active() ? "" : "(not on the path)";
    }

    static JsonObject toJson(InstalledPackage installed) {
        return new JsonObject()
                .add("name", installed.name().toString())
                .add("version", installed.version())
                .add("id", installed.id().toString())
                .add("path", installed.path())
                .add("source", installed.source().toString())
                .add("aliases", texts(installed.aliases()))
                .add("direct", installed.direct())
                .add("active", installed.active())
                .add("dependencies", texts(installed.dependencies()));
    }

    static JsonArray texts(List<?> items) {
        return Json.array(items.stream().map(Object::toString).toList());
    }

    private static List<String> tree(List<InstalledPackage> packages, Map<PackageId, String> newer) {
        Map<PackageId, InstalledPackage> byId = new LinkedHashMap<>();
        packages.forEach(installed -> byId.put(installed.id(), installed));
        Branches branches = new Branches(byId, newer);
        packages.stream().filter(InstalledPackage::direct).forEach(branches::drawFrom);
        packages.stream().filter(left -> !branches.shown.contains(left.id())).forEach(branches::drawFrom);
        return branches.lines;
    }

    /** A package's dependencies are drawn once, which also ends cycles. */
    private static final class Branches {
        private static final int WIDEST_INDENT = 120;

        private final Queue<InstalledPackage> tooDeep = new ArrayDeque<>();
        private final List<String> lines = new ArrayList<>();
        private final Map<PackageId, InstalledPackage> byId;
        private final Map<PackageId, String> newer;
        private final Set<PackageId> shown = new HashSet<>();

        Branches(Map<PackageId, InstalledPackage> byId, Map<PackageId, String> newer) {
            this.byId = byId;
            this.newer = newer;
        }

        void drawFrom(InstalledPackage root) {
            for (InstalledPackage next = root; next != null; next = tooDeep.poll()) {
                draw(next, "", "");
            }
        }

        private void draw(InstalledPackage installed, String branch, String trunk) {
            if (trunk.length() > WIDEST_INDENT && !shown.contains(installed.id())) {
                lines.add(branch + installed.name() + " " + version(installed, newer) + " (see below)");
                tooDeep.add(installed);
                return;
            }
            List<PackageId> needs = installed.dependencies();
            boolean again = !shown.add(installed.id()) && !needs.isEmpty();
            lines.add(branch + installed.name() + " " + version(installed, newer) + (again ? " (see above)" : ""));
            for (int i = 0; !again && i < needs.size(); i++) {
                boolean last = i == needs.size() - 1;
                String twig = trunk + (last ? "`-- " : "|-- ");
                InstalledPackage dependency = byId.get(needs.get(i));
                if (dependency == null) {
                    lines.add(twig + needs.get(i) + " (not on the disk)");
                } else {
                    draw(dependency, twig, trunk + (last ? "    " : "|   "));
                }
            }
        }
    }
}
