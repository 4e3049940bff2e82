package grin.core;

import grin.infer.FileNames;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageLayout;
import grin.model.PackageName;
import grin.model.Text;
import grin.store.PackageFolder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apiguardian.api.API;

/** Words what was inferred about a package, from its lock entry: in a line or two for an install, and in full for info. */
@API(status = API.Status.INTERNAL)
public final class LayoutSummary {
    private static final int NAMES_SHOWN = 4;

    private LayoutSummary() {}

    /** The notes for a package with no manifest that is being added. They name every dependency that Grin found itself. */
    static List<String> notes(Locked entry, Lock lock, SuggestedCommands commands) {
        PackageLayout layout = entry.layout();
        List<String> notes = new ArrayList<>();
        String decided = briefly(layout);
        if (!decided.isEmpty() && lock.isDirect(entry.id())) {
            notes.add(entry.name() + " has no grin.json, so Grin inferred: " + decided + ".");
        }
        for (Lock.Edge edge : entry.dependencies()) {
            PackageName name = edge.target().name();
            if (layout.submodules().containsValue(name.toString())) {
                notes.add(entry.name() + " has the submodule " + name + ", so that is added.");
            } else if (!entry.options().dependencies().contains(edge.requirement())) {
                notes.add(entry.name() + " needs " + name + ", so that is added.");
            }
        }
        layout.fixedPaths().forEach((module, path) -> {
            if (FileNames.isSampleOf(path, module)) {
                notes.add(entry.name() + " uses its sample " + path + " until you copy that to /" + module
                        + ".lua and edit it.");
            }
        });
        if (layout.isStartupOff() && entry.at() == null && lock.isDirect(entry.id())) {
            notes.add(entry.name() + " has a startup, which is off. To run it at each boot: " + commands.program()
                    + " startup " + entry.name() + " on");
        }
        return notes;
    }

    private static String briefly(PackageLayout layout) {
        List<String> parts = new ArrayList<>();
        List<String> programs = layout.programs();
        if (programs != null) {
            parts.add(programs.isEmpty() && layout.startup() == null ? "a library" : "");
            parts.add(labelled(
                    "programs ", programs.stream().map(PackageFolder::command).toList()));
        }
        layout.renamed().forEach((from, to) -> parts.add(from + " is " + to));
        parts.add(labelled("left out ", layout.omitted()));
        parts.add(labelled(
                "finds its own files at ",
                layout.fixedPaths().keySet().stream().map(path -> "/" + path).toList()));
        parts.add(layout.at() == null ? "" : "its files go to " + layout.at());
        parts.removeIf(String::isEmpty);
        return String.join("; ", parts);
    }

    private static String labelled(String label, List<String> items) {
        return items.isEmpty() ? "" : label + Text.joinAtMost(items, NAMES_SHOWN);
    }

    /** Every part of a layout, each as a label and its values. */
    public static Map<String, List<String>> inFull(PackageLayout layout) {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        rows.put("Program folders", Objects.requireNonNullElse(layout.folders("bin"), List.of()));
        rows.put("Module folders", Objects.requireNonNullElse(layout.folders("lib"), List.of()));
        rows.put("Also required as", layout.names());
        rows.put("Private modules", layout.privateModules());
        rows.put("Fixed paths", arrows("/", layout.fixedPaths()));
        rows.put("Submodules", arrows("", layout.submodules()));
        rows.put("Renamed", arrows("", layout.renamed()));
        rows.put("Left out", layout.omitted());
        String startup = layout.startup();
        rows.put(
                "Startup",
                startup == null ? List.of() : List.of(startup + (layout.isStartupOff() ? " (off at first)" : "")));
        rows.values().removeIf(List::isEmpty);
        return rows;
    }

    private static List<String> arrows(String prefix, Map<String, String> map) {
        List<String> arrows = new ArrayList<>();
        map.forEach((from, to) -> arrows.add(prefix + from + " -> " + to));
        return arrows;
    }
}
