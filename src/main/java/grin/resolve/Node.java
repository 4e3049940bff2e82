package grin.resolve;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One version that a walk reached. */
final class Node {
    final Choice choice;
    /** The requirements that took it, in the order of the walk. */
    final List<Ask> asks = new ArrayList<>();
    /** Its own requirements. */
    final List<Ask> needs = new ArrayList<>();

    Options options = Options.NONE;

    @Nullable
    Download download;

    @Nullable
    GrinException failure;

    Node(Choice choice) {
        this.choice = choice;
    }

    void need(Requirement requirement) {
        PackageName name = requirement.name();
        if (name == null || !name.isBuiltIn()) {
            needs.add(new Ask(requirement, this));
        }
    }

    /** The options that its requirements add up to. An adopted folder stays as it is. */
    Options wantedOptions() {
        if (choice instanceof Choice.Kept kept && kept.entry().download() == null) {
            return kept.entry().options();
        }
        Options wanted = asks.get(0).requirement.options();
        for (Ask ask : asks) {
            wanted = wanted.sharedWith(ask.requirement.options());
        }
        return wanted;
    }

    Locked toLocked(Lock previous) {
        PackageName name = choice.id().name();
        Set<PackageName> aliases = new TreeSet<>();
        for (Locked earlier : previous.versionsOf(name)) {
            aliases.addAll(earlier.aliases());
        }
        for (Ask ask : asks) {
            aliases.add(Objects.requireNonNullElse(ask.requirement.name(), name));
        }
        aliases.remove(name);
        return new Locked(
                choice.id(),
                choice.version(),
                choice.source(),
                List.copyOf(aliases),
                download,
                options.forLock(),
                edges(needs));
    }

    static List<Lock.Edge> edges(List<Ask> asks) {
        List<Lock.Edge> edges = new ArrayList<>();
        for (Ask ask : asks) {
            edges.add(new Lock.Edge(
                    ask.requirement, Objects.requireNonNull(ask.choice).id()));
        }
        return edges;
    }

    @Override
    public String toString() {
        return choice.id().name() + " " + choice.version();
    }
}
