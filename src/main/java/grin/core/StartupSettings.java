package grin.core;

import grin.model.GrinException;
import grin.model.Locked;
import grin.store.Installed;
import grin.store.PackageFolder;
import grin.store.StartupRecords;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Lists what the active packages run at boot, and stores the player's choice for one of them. */
final class StartupSettings {
    private final Installed installed;
    private final StartupRecords records;

    StartupSettings(Installed installed) throws IOException {
        this.installed = installed;
        this.records = new StartupRecords(installed);
    }

    List<Startup> list() throws IOException {
        List<Startup> all = new ArrayList<>();
        for (Locked entry : installed.present().packages()) {
            if (installed.present().isActive(entry)) {
                all.addAll(of(entry));
            }
        }
        return all;
    }

    /** Returns the package's startup and service as they are afterwards. */
    List<Startup> choose(Locked anyVersion, Startup.Choice choice) throws IOException {
        Locked entry = Objects.requireNonNullElse(installed.present().active(anyVersion.name()), anyVersion);
        if (of(entry).isEmpty()) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, entry.name() + " has no startup or service.");
        }
        records.choose(entry, choice.toString());
        return of(entry);
    }

    private List<Startup> of(Locked entry) throws IOException {
        PackageFolder folder = installed.folder(entry);
        Startup.Choice choice = Startup.Choice.valueOf(records.choiceFor(entry).toUpperCase(Locale.ROOT));
        String log = records.logOf(entry.name());
        String startup = folder.startup();
        String service = folder.service();
        List<Startup> found = new ArrayList<>();
        if (startup != null) {
            found.add(new Startup(entry.name(), false, startup, choice, log));
        }
        if (service != null) {
            found.add(new Startup(entry.name(), true, service, choice, log));
        }
        return found;
    }
}
