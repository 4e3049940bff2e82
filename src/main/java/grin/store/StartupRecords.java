package grin.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What a computer keeps about its packages' startups and services: the player's choices in {@code grin/startups.txt},
 * and the logs in {@code grin/logs}. Both go by the package's name, so they outlast upgrades, and both are forgotten when
 * its last version is removed.
 */
@API(status = API.Status.INTERNAL)
public final class StartupRecords {
    private static final Set<String> CHOICES = Set.of("on", "off", "background");

    private final Disk disk;
    private final String choicesFile;
    private final String logsFolder;
    private final Map<PackageName, String> choices = new TreeMap<>();

    /** Reads the choices. A line that is not a name and a choice is passed over, as it is in the game. */
    public StartupRecords(Installed installed) throws IOException {
        disk = installed.disk();
        choicesFile = GamePath.child(installed.layout().folder(), "startups.txt");
        logsFolder = GamePath.child(installed.layout().folder(), "logs");
        String text = disk.isFile(choicesFile) ? new String(disk.read(choicesFile), UTF_8) : "";
        for (String line :
                text.replace("\uFEFF", "").toLowerCase(Locale.ROOT).lines().toList()) {
            String[] words = line.strip().split("\\s+", -1);
            PackageName name = PackageName.tryParse(words[0]);
            if (name != null && words.length > 1 && CHOICES.contains(words[1])) {
                choices.put(name, words[1]);
            }
        }
    }

    /** The player's choice for a package, also one made under an earlier name, or else its default. */
    public String choiceFor(Locked entry) {
        String earlier = entry.layout().isStartupOff() ? "off" : "on";
        for (Map.Entry<PackageName, String> choice : choices.entrySet()) {
            if (entry.answersTo(choice.getKey())) {
                earlier = choice.getValue();
            }
        }
        return choices.getOrDefault(entry.name(), earlier);
    }

    /** Stores a choice at once. The caller holds the folder lock. */
    public void choose(Locked entry, String choice) throws IOException {
        choices.keySet().removeIf(entry::answersTo);
        choices.put(entry.name(), choice);
        disk.replace(choicesFile, choicesText());
    }

    /** The path of a package's log, or null if it has none. */
    public @Nullable String logOf(PackageName name) throws IOException {
        String path =
                logsFolder + "/" + name.toString().toLowerCase(Locale.ROOT).replace('/', '+') + ".log";
        return disk.isFile(path) ? path : null;
    }

    /** Plans to forget the packages that the old lock has and the new one lacks. */
    void planRemovals(Lock before, Lock after, Transaction transaction) throws IOException {
        if (choices.keySet().removeIf(name -> isLeaving(name, before, after))) {
            if (choices.isEmpty()) {
                transaction.delete(choicesFile);
            } else {
                transaction.write(choicesFile, choicesText());
            }
        }
        for (String file : disk.isFolder(logsFolder) ? disk.list(logsFolder) : List.<String>of()) {
            PackageName name = PackageName.tryParse(file.replaceFirst("^(.*?)\\+(.*)\\.log$", "$1/$2"));
            if (name != null && isLeaving(name, before, after)) {
                transaction.delete(logsFolder + "/" + file);
            }
        }
    }

    private static boolean isLeaving(PackageName name, Lock before, Lock after) {
        return !before.versionsOf(name).isEmpty() && after.versionsOf(name).isEmpty();
    }

    private byte[] choicesText() {
        StringBuilder text = new StringBuilder();
        choices.forEach((name, choice) -> text.append(name + " " + choice + "\n"));
        return text.toString().toLowerCase(Locale.ROOT).getBytes(UTF_8);
    }
}
