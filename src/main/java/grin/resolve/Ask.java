package grin.resolve;

import grin.model.GrinException;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.source.Release;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One requirement of one dependent, and what became of it in a walk. */
final class Ask {
    final Requirement requirement;
    /** Null for a direct requirement. */
    final @Nullable Node dependent;

    /** What the lock offers it. */
    @Nullable
    Choice kept;
    /** Whether nothing but {@link #kept} will do. */
    boolean fixed;

    @Nullable
    Choice choice;

    @Nullable
    GrinException failure;

    Ask(Requirement requirement, @Nullable Node dependent) {
        this.requirement = requirement;
        this.dependent = dependent;
    }

    boolean isDirect() {
        return dependent == null;
    }

    boolean asksForDev() {
        Spec spec = requirement.spec();
        return spec.range().isPin() && spec.range().toString().equals(PackageId.DEV);
    }

    /** What it asks for, leaving out the range: a name, or where it has none, a source. */
    Object subject() {
        PackageName name = requirement.name();
        return name != null ? name : requirement.spec().source();
    }

    /** Whether a version of the package that it names will do. */
    boolean isMetBy(Choice candidate) {
        if (fixed && kept != null) {
            return kept.id().equals(candidate.id());
        }
        Spec spec = requirement.spec();
        if (candidate.id().isDev()) {
            return asksForDev() || !isDirect();
        }
        String pinned = requirement.options().sha256();
        return (spec.isByName() || spec.source().equals(candidate.source()))
                && spec.range().allows(candidate.version())
                && (pinned == null || candidate.sha256() == null || pinned.equals(candidate.sha256()));
    }

    Choice offer(Release release) {
        return new Choice.Offered(PackageId.of(release.name(), release.version()), release);
    }

    /** The failure, with what it concerns and the chain of dependents that led there. */
    GrinException explain(GrinException cause, Object subject) {
        List<String> chain = new ArrayList<>();
        for (Node node = dependent; node != null; node = node.asks.get(0).dependent) {
            chain.add(node.toString());
        }
        String needed = chain.isEmpty() ? "" : "\nIt is needed by " + String.join(", which is needed by ", chain) + ".";
        return new GrinException(cause.kind(), cause.about(subject).getMessage() + needed, cause);
    }
}
