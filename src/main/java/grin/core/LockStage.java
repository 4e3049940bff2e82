package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Goal;
import grin.store.Installed;
import grin.store.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The stage of a change that turns requirements into a lock. It applies the links, runs the resolver, and tells the user
 * what is worth knowing about the choice. It may download packages into the cache, and does not touch the computer.
 */
final class LockStage {
    private final Setup setup;
    private final Installed installed;
    private final TrustedSources sources;
    private final Listener log;

    LockStage(Setup setup, Installed installed, TrustedSources sources, Listener log) {
        this.setup = setup;
        this.installed = installed;
        this.sources = sources;
        this.log = log;
    }

    Resolution run(ResolutionRequest request) {
        installed.requireNoMergeConflict();
        Lock exactLock = request.exactLock();
        if (exactLock != null) {
            return new Resolution(
                    new State(request.requirements(), installed.respell(exactLock)), Set.of(), LinkRequest.NONE);
        }
        Lock previous = installed.state().lock();
        LinkSelection links = new LinkSelection(setup, previous, request, log);
        Lock lock = resolve(request, links);
        if (request.frozen() && !lock.equals(previous)) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    "/" + setup.layout.lock() + " is out of date. Sync without --frozen to bring it up to date.");
        }
        HeldBackNotes.report(installed.state(), lock, request.explainHeldBack(), sources, log);
        suggestHashPins(lock, request.requested());
        links.reportUnnamedLinks(lock);
        return new Resolution(
                new State(links.requirements(), installed.respell(lock)), links.requested(), links.toRemember(lock));
    }

    private Lock resolve(ResolutionRequest request, LinkSelection links) {
        List<Requirement> direct = new ArrayList<>();
        for (Requirement written : links.requirements().requirements()) {
            Requirement requirement = sources.expand(written.map(spec -> spec.inFolder(Setup.DISK_ROOT)));
            if (!UserRequirements.isBuiltIn(requirement)) {
                direct.add(requirement);
            }
        }
        Goal goal = new Goal(direct, installed.lockWithRom(), request.unlock().or(links::isUnlinked), request.fixed());
        return new HostCheck(setup)
                .resolver(new LinkedCatalog(sources, links.folders()), log)
                .resolve(goal);
    }

    /** Whatever is behind an address can change, so the user is told how to pin it. */
    private void suggestHashPins(Lock lock, List<Requirement> requested) {
        for (Requirement requirement : requested) {
            Spec.Kind kind = requirement.spec().kind();
            if (requirement.options().sha256() != null || (kind != Spec.Kind.ADDRESS && kind != Spec.Kind.PREFIXED)) {
                continue;
            }
            for (Locked entry : lock.packages()) {
                Download download = entry.download();
                if (download != null
                        && entry.source().equals(requirement.spec().source())
                        && !InstallerLine.isHeldBy(entry.source())) {
                    log.note("To pin " + entry.name() + ", add --sha256 " + download.sha256());
                }
            }
        }
    }
}
