package grin.resolve;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the locks of a {@link Goal} have to offer. */
final class Memory {
    private final Goal goal;
    /** Both locks' packages, without those set aside. */
    private final Lock usable;

    Memory(Goal goal) {
        this.goal = goal;
        List<Locked> entries = new ArrayList<>(goal.previous().packages());
        entries.removeIf(goal.setAside());
        entries.addAll(goal.fixed().packages());
        usable = new Lock(List.of(), entries);
    }

    /** Notes on the ask what it had before, or else the highest locked version that meets it. */
    void recall(Ask ask) {
        Locked fixed = given(goal.fixed(), ask);
        Locked before = fixed != null ? fixed : given(goal.previous(), ask);
        if (before != null && (fixed != null || ask.isMetBy(new Choice.Kept(before)))) {
            ask.kept = new Choice.Kept(before);
            ask.fixed = fixed != null || before.download() == null;
            return;
        }
        for (Locked entry : candidates(ask.requirement)) {
            boolean hidden = entry.id().isDev()
                    && !ask.asksForDev()
                    && goal.previous().versionsOf(entry.name()).size() > 1;
            if (!hidden && ask.isMetBy(new Choice.Kept(entry))) {
                ask.kept = new Choice.Kept(entry);
                return;
            }
        }
    }

    private @Nullable Locked given(Lock lock, Ask ask) {
        Locked dependent = ask.dependent == null ? null : lock.get(ask.dependent.choice.id());
        List<Lock.Edge> edges =
                ask.isDirect() ? lock.requires() : dependent == null ? List.of() : dependent.dependencies();
        for (Lock.Edge edge : edges) {
            if (edge.requirement().spec().equals(ask.requirement.spec())) {
                Locked entry = usable.get(edge.target());
                PackageName name = ask.requirement.name();
                return entry == null || name == null || entry.answersTo(name) ? entry : null;
            }
        }
        return null;
    }

    private List<Locked> candidates(Requirement requirement) {
        PackageName name = requirement.name();
        if (name != null) {
            return versionsOf(name);
        }
        List<Locked> fromSource = new ArrayList<>(usable.packages());
        fromSource.removeIf(entry -> !entry.source().equals(requirement.spec().source()));
        fromSource.sort((a, b) -> b.version().compareTo(a.version()));
        return fromSource;
    }

    /** The locked versions of a package that may be kept, highest first. */
    List<Locked> versionsOf(PackageName name) {
        return usable.versionsOf(name);
    }

    /** The earlier entry of this id, even if it was set aside. */
    @Nullable
    Locked earlier(PackageId id) {
        return goal.previous().get(id);
    }
}
