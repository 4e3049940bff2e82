package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.PackageId;
import grin.store.Installed;
import grin.store.State;
import java.io.IOException;
import java.util.Set;

/**
 * One call of {@link Grin}. It holds what lives as long as the call, which is a snapshot of the computer, the open
 * sources and the log of messages, and {@link #apply} takes a change through its stages in order.
 *
 * <p>Only {@link Grin} sees an operation. Actions and stages are given the parts that they need, and return values.
 */
final class Operation implements AutoCloseable {
    private final Setup setup;
    private final Installed installed;
    private final MessageLog log;
    private final TrustRecord trust;
    private final TrustedSources sources;

    Operation(Setup setup, Installed installed) {
        this.setup = setup;
        this.installed = installed;
        this.log = new MessageLog(setup.listener);
        this.trust = new TrustRecord(setup.config().home(), setup.folder, () -> state().lock());
        this.sources = new TrustedSources(setup, trust, log);
    }

    /**
     * Brings the computer to what an action requested. The caller holds the folder lock, unless this is a dry run. Only
     * the last stage writes to the computer, so a failure in an earlier one changes nothing.
     */
    Change apply(ResolutionRequest asked) throws IOException {
        InstallerGate installers = new InstallerGate(setup, installed, sources, log);
        ResolutionRequest request = installers.keepUnrunnable(asked);
        Resolution resolution = new LockStage(setup, installed, sources, log).run(request);
        Set<PackageId> reinstall = installers.check(request, resolution.lock());
        FetchedPackages downloaded =
                new FetchStage(installed, sources, new HostCheck(setup)).run(resolution.lock(), reinstall);
        FetchedPackages fetched = IncomingCheck.run(downloaded, request.reinstall(), setup, log);
        PlannedChange planned = plan(resolution, fetched);
        if (setup.cancelled.getAsBoolean()) {
            throw new GrinException(GrinException.Kind.CONFLICT, "Stopped. Nothing was changed.");
        }
        if (!setup.dryRun) {
            new TransactionStage(setup, installed, trust, log).run(planned);
        }
        return describe(planned);
    }

    /** The plan stage, with a look at the result: the user hears what would not work before anything is written. */
    private PlannedChange plan(Resolution resolution, FetchedPackages fetched) throws IOException {
        PackageChecks checks = new PackageChecks(installed, sources, resolution.lock(), fetched, log);
        try {
            PlannedChange planned = new PlanStage(setup, installed, log).run(resolution, fetched);
            checks.report();
            return planned;
        } catch (GrinException e) {
            throw e.kind() == GrinException.Kind.NO_SPACE ? checks.withPartsNamed(e, setup.quota()) : e;
        }
    }

    private Change describe(PlannedChange planned) {
        Lock lock = planned.resolution().lock();
        return new Change(
                InstalledPackage.of(planned.difference().added(), lock, setup.layout),
                InstalledPackage.of(planned.difference().removed(), installed.present(), setup.layout),
                InstalledPackage.of(planned.resolution().requestedPackages(), lock, setup.layout),
                planned.hooks().all(),
                log.notes(),
                log.warnings());
    }

    Installed installed() {
        return installed;
    }

    State state() {
        return installed.state();
    }

    Listener log() {
        return log;
    }

    TrustedSources sources() {
        return sources;
    }

    UserRequirements requirements() {
        return new UserRequirements(sources, setup.workingFolder(), log);
    }

    PackageLookup lookup() {
        return new PackageLookup(state().lock(), sources, setup.workingFolder());
    }

    UpgradeAction upgrade(Listener notes) {
        return new UpgradeAction(state(), lookup(), new NewestReleases(setup, sources, log, notes));
    }

    /** The notes that an upgrade would give are left out, since none takes place. */
    OutdatedQuery outdated() {
        LockStage quietly = new LockStage(setup, installed, sources, Listener.SILENT);
        return new OutdatedQuery(installed, upgrade(Listener.SILENT), quietly, log);
    }

    PackageDownloader downloader() {
        return new PackageDownloader(sources, log);
    }

    /** The user chose the project, so the private repositories that its lock already has count as named. */
    ProjectLock lockOf(Project project) {
        sources.trustRepositoriesOf(project.lockOrEmpty(setup.limits()));
        return new ProjectLock(project, setup, sources, requirements(), log);
    }

    ProjectDependencies dependenciesOf(Project project) {
        return new ProjectDependencies(project, setup, sources, requirements(), lockOf(project));
    }

    @Override
    public void close() {
        sources.close();
    }
}
