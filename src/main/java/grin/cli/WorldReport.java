package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.GrinException;
import grin.model.Text;
import grin.server.Fleet;
import grin.server.Ids;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects a command's results from many computers of a world, and prints them. Computers with the same result, warning
 * or error are listed together under one heading.
 */
final class WorldReport implements Consumer<Fleet.Outcome<CommandResult>> {
    private final Subcommand command;
    private final @Nullable String jsonMember;
    private final Map<List<String>, SortedSet<Integer>> results = new HashMap<>();
    private final Map<String, SortedSet<Integer>> warnings = new TreeMap<>();
    private final Map<String, SortedSet<Integer>> errors = new TreeMap<>();
    private final SortedMap<Integer, JsonValue> json = new TreeMap<>();
    private final int total;
    private int computers;
    private int failed;

    /** If {@code jsonMember} is not null, the output is a JSON list with each computer's result under that key. */
    WorldReport(Subcommand command, Fleet fleet, @Nullable String jsonMember) {
        this.total = fleet.size();
        this.command = command;
        this.jsonMember = jsonMember;
    }

    @Override
    public void accept(Fleet.Outcome<CommandResult> outcome) {
        int id = outcome.id();
        CommandResult report = outcome.result();
        GrinException failure = outcome.failure();
        String error = failure != null ? failure.getMessage() : report != null ? report.error() : null;
        outcome.warnings().forEach(warning -> add(warnings, warning, id));
        if (error != null) {
            add(errors, error, id);
            failed++;
        }
        if (failure != null && command.verbose) {
            command.reporter().trace(failure);
        }
        if (jsonMember != null) {
            JsonObject entry = new JsonObject().add("id", id);
            json.put(id, report == null ? entry.add("error", error) : entry.add(jsonMember, report.json()));
        } else if (report != null) {
            add(results, report.lines(), id);
        }
        command.reporter().progress("Computers", ++computers, total);
    }

    private static <K> void add(Map<K, SortedSet<Integer>> groups, K key, int id) {
        groups.computeIfAbsent(key, unused -> new TreeSet<>()).add(id);
    }

    /** Prints the results, warnings and errors, and returns the exit code. */
    int print() {
        if (jsonMember != null) {
            JsonArray list = new JsonArray();
            json.values().forEach(list::add);
            command.printJson(list);
        }
        printGroups(results, (heading, lines) -> {
            command.print(heading);
            lines.forEach(line -> command.print("  " + line));
        });
        printGroups(warnings, (heading, text) -> command.reporter().warning(heading + " " + text));
        printGroups(errors, (heading, text) -> command.reporter().error(heading + " " + text));
        if (computers > 1 || failed > 0) {
            command.reporter()
                    .note(Text.count(computers, "computer") + (failed == 0 ? ", none" : ", " + failed) + " failed.");
        }
        return failed == 0 ? 0 : Main.FAILED;
    }

    private static <K> void printGroups(Map<K, SortedSet<Integer>> groups, BiConsumer<String, K> printer) {
        List<Map.Entry<K, SortedSet<Integer>>> sorted = new ArrayList<>(groups.entrySet());
        sorted.sort(Comparator.comparing(group -> group.getValue().first()));
        for (Map.Entry<K, SortedSet<Integer>> group : sorted) {
            SortedSet<Integer> ids = group.getValue();
            printer.accept((ids.size() == 1 ? "Computer " : "Computers ") + Ids.format(ids) + ":", group.getKey());
        }
    }
}
