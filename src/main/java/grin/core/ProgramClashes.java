package grin.core;

import grin.infer.FileNames;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Text;
import grin.store.Installed;
import grin.store.PackageFolder;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Warns when a new package's program has the name of one that comes before it on the path. */
final class ProgramClashes {
    /** The programs and aliases of an advanced computer in the game, which has more than Grin's own ROM. */
    private static final String ROM_PROGRAMS =
            "about adventure alias apis background bg cd chat clear clr copy cp delete"
                    + " dir dj drive edit eject exit fg foreground gps hello help id import label list ls lua mkdir monitor motd"
                    + " move multishell mv paint pastebin peripherals programs reboot redirection redstone rename repeat rm rs"
                    + " set sh shell shutdown speaker time type wget worm";

    private ProgramClashes() {}

    /** Call it once the packages of the lock are on the disk. */
    static void warn(Installed installed, Lock lock, List<Locked> added, Listener listener) throws IOException {
        if (added.isEmpty()) {
            return;
        }
        Set<String> inRom = new HashSet<>(Text.split(ROM_PROGRAMS, ' '));
        Set<PackageId> addedIds = new HashSet<>();
        added.forEach(entry -> addedIds.add(entry.id()));
        Map<String, Locked> owners = new HashMap<>();
        for (Locked entry : lock.packages()) {
            if (!lock.isActive(entry)) {
                continue;
            }
            for (String program : installed.folder(entry).programs()) {
                // The top of the disk is never on the path.
                if (!program.contains("/")) {
                    continue;
                }
                // Inference tells a package's programs from the modules that lie beside them.
                List<String> inferred = entry.layout().programs();
                if (inferred != null
                        && inferred.stream().noneMatch(path -> program.endsWith("/" + Text.asBytes(path)))) {
                    continue;
                }
                String command = PackageFolder.command(program);
                // A repository works although one of its lesser programs is hidden.
                boolean isLesser = inferred != null
                        && inferred.size() > 1
                        && !FileNames.areAlike(command, entry.name().repo());
                Consumer<String> tell = isLesser ? listener::note : listener::warning;
                Locked first = owners.putIfAbsent(command, entry);
                String advice = " To run " + entry.name() + "'s, type /" + Text.fromBytes(program) + ".";
                if (inRom.contains(command) && addedIds.contains(entry.id())) {
                    tell.accept("The ROM also has a program called " + command + ", and comes first." + advice);
                } else if (first != null
                        && !first.equals(entry)
                        && (addedIds.contains(entry.id()) || addedIds.contains(first.id()))) {
                    tell.accept(first.name() + " also has a program called " + Text.fromBytes(command)
                            + ", and comes first." + advice);
                }
            }
        }
    }
}
