package grin.core;

import grin.model.Listener;
import grin.model.PackageName;
import grin.source.Release;
import grin.store.Installed;
import grin.store.Plan;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * The stage of a change that works out every file to write, move and delete, and every hook to run. It refuses a change
 * that does not fit the disk, gives the warnings that the user must hear first, and writes nothing.
 */
final class PlanStage {
    private final Setup setup;
    private final Installed installed;
    private final Listener log;

    PlanStage(Setup setup, Installed installed, Listener log) {
        this.setup = setup;
        this.installed = installed;
        this.log = log;
    }

    PlannedChange run(Resolution resolution, FetchedPackages fetched) throws IOException {
        Plan plan = new Plan(installed, resolution.state(), fetched.difference(), fetched.files(), setup.scripts);
        for (Map.Entry<PackageName, List<Release>> listed : fetched.releases().entrySet()) {
            StoredReleases.store(plan, listed.getKey(), listed.getValue());
        }
        plan.recordPrivate(fetched.privateHashes());
        // A removal is never refused, though the records and saved files that it writes may take more than it frees.
        if (!fetched.difference().added().isEmpty()
                || fetched.difference().removed().isEmpty()) {
            plan.checkSpace(setup.quota());
        }
        plan.notes().forEach(log::note);
        plan.warnings().forEach(log::warning);
        HookSchedule hooks = new HookSchedule(setup, installed, resolution.lock(), fetched, log);
        return new PlannedChange(resolution, fetched.difference(), plan, hooks);
    }
}
