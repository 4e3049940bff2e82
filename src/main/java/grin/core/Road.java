package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.resolve.Goal;
import grin.resolve.Parallel;
import grin.resolve.Resolver;
import grin.store.Difference;
import grin.store.Incoming;
import grin.store.Installed;
import grin.store.Plan;
import grin.store.State;
import grin.store.Wanted;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** One command's way from requirements to a lock, a plan and a transaction. Commands differ only in the first step. */
final class Road implements AutoCloseable {
    /** The host that {@code runtimes} is checked against: the one that Grin's emulator imitates. */
    private static final String HOST = "cc-tweaked";

    private static final Version HOST_VERSION = new Version("1.113.1");

    final Setup setup;
    final Installed installed;
    final Messages messages;
    final Supply supply;
    final Links links;
    private final Trust trust;
    private final Set<Spec> asked = new HashSet<>();
    /** Packages to unpack again although the lock says that they are in place. */
    final Set<PackageId> rewrite = new HashSet<>();

    Road(Setup setup, Installed installed) {
        this.setup = setup;
        this.installed = installed;
        this.messages = new Messages(setup.listener);
        this.trust = new Trust(setup.config().home(), setup.folder);
        this.supply = new Supply(() -> setup.openSources(messages), setup.sources, trust);
        this.links = new Links(this);
    }

    State state() {
        return installed.state();
    }

    Listener listener() {
        return messages;
    }

    /** A requirement that the caller gave, with its path made absolute and its index name looked up. */
    Requirement named(Requirement given) {
        Requirement requirement = given.map(spec -> spec.inFolder(setup.workingFolder()));
        trust(requirement.spec());
        try {
            Requirement expanded = supply.expand(requirement);
            if (expanded.spec().kind() == Spec.Kind.HOST_PATH) {
                // Only an index in a folder that the user configured can stand for one.
                trust(expanded.spec());
            }
            return expanded;
        } catch (GrinException e) {
            throw e.about(given);
        }
    }

    /** Takes a spec as the user's own word, unless the caller is a program on the computer. */
    void trust(Spec spec) {
        if (!setup.sandboxed) {
            trust.name(spec);
        }
    }

    /** Notes a direct requirement whose package the result should name. */
    void asked(Spec spec) {
        asked.add(spec);
    }

    State resolve(Wanted wanted, Predicate<Locked> setAside) {
        return resolve(wanted, setAside, Lock.EMPTY);
    }

    State resolveAsItIs(boolean frozen) {
        if (frozen) {
            links.leaveAsTheyAre();
        }
        State next = resolve(state().wanted(), entry -> false);
        if (frozen && !next.lock().equals(state().lock())) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    "/" + setup.layout.lock() + " is out of date. Sync without --frozen to bring it up to date.");
        }
        return next;
    }

    State resolve(Wanted given, Predicate<Locked> setAside, Lock fixed) {
        Wanted wanted = links.arrange(given, Set.copyOf(asked), fixed);
        List<Requirement> direct = new ArrayList<>();
        for (Requirement requirement : wanted.requirements()) {
            Requirement whole = supply.expand(requirement.map(spec -> spec.inFolder(Setup.DISK_ROOT)));
            if (!Install.isBuiltIn(whole)) {
                direct.add(whole);
            }
        }
        Goal goal = new Goal(direct, installed.lockWithRom(), setAside.or(links::isUnlinked), fixed);
        return new State(wanted, new Resolver(links, setup.limits(), messages).resolve(goal));
    }

    /** Brings the computer to a state. The caller holds the disk's turn, unless this is a dry run. */
    Change arriveAt(State resolved) throws IOException {
        State next = new State(resolved.wanted(), installed.respell(resolved.lock()));
        Difference difference = Difference.between(installed, next.lock(), rewrite);
        Map<PackageId, Incoming> incoming = fetch(difference.added());
        Plan plan = new Plan(installed, next, difference, incoming);
        for (Locked entry : difference.added()) {
            StoredReleases.store(plan, entry.name(), supply.seen(entry.name()));
        }
        plan.checkSpace(setup.quota());
        plan.warnings().forEach(messages::warning);
        links.announce(next.lock());

        Hooks hooks = new Hooks(this, next.lock(), difference, incoming);
        if (setup.cancelled.getAsBoolean()) {
            throw new GrinException(GrinException.Kind.CONFLICT, "Stopped. Nothing was changed.");
        }
        if (!setup.dryRun) {
            hooks.beforeRemoval();
            trust.remember();
            plan.apply(hooks.toPrepare(), hooks::prepare);
            links.remember(next.lock());
            Clashes.warn(installed, next.lock(), difference.added(), messages);
        }
        List<Locked> named = new ArrayList<>();
        for (Lock.Edge edge : next.lock().requires()) {
            Locked entry = next.lock().get(edge.target());
            if (entry != null && asked.contains(edge.requirement().spec())) {
                named.add(entry);
            }
        }
        return new Change(
                InstalledPackage.of(difference.added(), next.lock(), setup.layout),
                InstalledPackage.of(difference.removed(), installed.present(), setup.layout),
                InstalledPackage.of(named, next.lock(), setup.layout),
                hooks.all(),
                messages.notes(),
                messages.warnings());
    }

    private Map<PackageId, Incoming> fetch(List<Locked> added) {
        Map<PackageId, Incoming> incoming = new ConcurrentHashMap<>();
        Parallel.forEach(added, entry -> {
            if (entry.download() != null) {
                Incoming files = supply.files(entry);
                checkHost(entry, files.manifest().runtimes());
                incoming.put(entry.id(), files);
            }
        });
        return incoming;
    }

    private static void checkHost(Locked entry, List<Manifest.Host> hosts) {
        for (Manifest.Host host : hosts) {
            if (host.name().equalsIgnoreCase(HOST) && host.range().allows(HOST_VERSION)) {
                return;
            }
        }
        if (!hosts.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    entry + " runs on "
                            + String.join(
                                    " or ", hosts.stream().map(Object::toString).toList())
                            + ", and this computer is " + HOST + " " + HOST_VERSION
                            + ". Try another version of it, with @RANGE.");
        }
    }

    @Override
    public void close() {
        supply.close();
    }
}
