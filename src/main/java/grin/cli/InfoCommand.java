package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Grin;
import grin.core.Info;
import grin.core.LayoutSummary;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Json;
import grin.model.Text;
import grin.store.Layout;
import grin.store.PackageFolder;
import grin.store.PlacedRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin info}: describes one package, installed or not, as text or JSON. It changes nothing. */
@Command(
        description = "Show a package's versions, size and folder, and why it is installed.",
        footer = {"  grin info Team-CC-Corp/ClamShell", "  cd \"$(grin info ClamShell --path)\""})
final class InfoCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "An installed package, or any spec.")
    String name = "";

    @Option(names = "--path", description = "Print only its folder on the host.")
    boolean pathOnly;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() throws IOException {
        Grin grin = network.applyTo(setup()).build();
        Info info = grin.info(name);
        if (pathOnly) {
            print(folder(info.installed().stream()
                    .filter(copy -> copy.of().active())
                    .findFirst()
                    .or(() -> info.installed().stream().findFirst())
                    .orElseThrow(() -> new GrinException(
                            GrinException.Kind.NOT_FOUND, name + " is not installed, so it has no folder."))));
        } else if (json) {
            printJson(toJson(info));
        } else {
            print(info.name() + (info.description().isEmpty() ? "" : ": " + Text.oneLine(info.description())));
            if (!info.versions().isEmpty()) {
                print("Versions: " + Text.oneLine(Text.joinAtMost(info.versions(), 20)));
            }
            for (Info.Copy copy : info.installed()) {
                printInstalledVersion(copy, grin);
            }
            if (info.installed().isEmpty() && !info.name().isBuiltIn()) {
                print("Not installed.");
            }
        }
        return 0;
    }

    private Path folder(Info.Copy copy) {
        return computerFolder().resolve(copy.of().path());
    }

    private void printInstalledVersion(Info.Copy copy, Grin grin) throws IOException {
        InstallerLine line = InstallerLine.of(copy.of().source());
        List<String> reasons = new ArrayList<>(copy.of().direct() ? List.of("you asked for it") : List.of());
        if (!copy.neededBy().isEmpty()) {
            reasons.add("needed by " + Text.joinAtMost(copy.neededBy(), 10));
        }
        List<String> programs = copy.likelyPrograms().stream()
                .map(PackageFolder::command)
                .map(Text::fromBytes)
                .toList();
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("  Why:", String.join("; ", reasons)),
                List.of("  From:", line == null ? copy.of().source().toString() : line.toString()),
                List.of("  Folder:", folder(copy).toString()),
                List.of("  Size:", Text.count(copy.size(), "byte")),
                List.of("  Programs:", Text.joinAtMost(programs, 20)),
                List.of("  Needs:", Text.joinAtMost(copy.of().dependencies(), 20))));
        if (line != null) {
            List<String> files = PlacedRecord.read(
                            grin.disk(), Layout.DEFAULT, copy.of().id())
                    .files
                    .keySet()
                    .stream()
                    .map(path -> "/" + Text.oneLine(Text.fromBytes(path)))
                    .toList();
            rows.add(List.of("  Pinned:", "the line and its script, not what the script downloads"));
            rows.add(List.of("  Files:", Text.joinAtMost(files, 20)));
        }
        LayoutSummary.inFull(copy.layout())
                .forEach((label, values) -> rows.add(List.of("  " + label + ":", String.join(", ", values))));
        rows.removeIf(row -> row.get(1).isEmpty());
        print("Installed: " + Text.oneLine(copy.of().version()) + (copy.of().active() ? "" : " (not on the path)"));
        printTable(rows);
    }

    private JsonObject toJson(Info info) {
        JsonArray installed = new JsonArray();
        for (Info.Copy copy : info.installed()) {
            installed.add(InstalledPackageJson.of(copy.of())
                    .add("folder", folder(copy).toString())
                    .add("size", copy.size())
                    .add("layout", copy.layout().toJson())
                    .add("neededBy", InstalledPackageJson.strings(copy.neededBy())));
        }
        return new JsonObject()
                .add("name", info.name().toString())
                .add("description", info.description())
                .add("versions", Json.array(info.versions()))
                .add("installed", installed);
    }
}
