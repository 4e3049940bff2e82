package grin.core;

import grin.model.Listener;
import grin.store.Installed;
import java.io.IOException;
import java.nio.file.Path;

/**
 * The last stage of a change, and the only one that writes to the computer. It runs the hooks around the plan's
 * transaction, and records in Grin's home what the user trusted and linked. If a hook fails, the packages are as they
 * were.
 */
final class TransactionStage {
    private final Setup setup;
    private final Installed installed;
    private final TrustRecord trust;
    private final Listener log;

    TransactionStage(Setup setup, Installed installed, TrustRecord trust, Listener log) {
        this.setup = setup;
        this.installed = installed;
        this.trust = trust;
        this.log = log;
    }

    void run(PlannedChange change) throws IOException {
        HookSchedule hooks = change.hooks();
        hooks.runRemoveHooks();
        trust.save();
        change.plan().apply(hooks.packagesToPrepare(), hooks::runPrepareHook);
        rememberLinks(change.resolution().linksToRemember());
        ProgramClashes.warn(
                installed, change.resolution().lock(), change.difference().added(), log);
    }

    private void rememberLinks(LinkRequest links) throws IOException {
        Path computer = setup.folder;
        if (computer != null && !(links.folders().isEmpty() && links.unlink().isEmpty())) {
            new LinkRegistry(setup.config().home()).record(computer, links.folders(), links.unlink());
        }
    }
}
