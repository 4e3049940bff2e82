package grin.resolve;

import grin.model.GrinException;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One requirement of one dependent, together with what a walk of the graph decided for it. When the walk has passed it,
 * it has either a {@link #chosen} version or a {@link #failure}.
 */
final class PendingRequirement {
    final Requirement requirement;

    /** The package that has this requirement, or null if the user asked for it directly. */
    final @Nullable GraphNode dependent;

    /** The version that an existing lock offers for it. */
    @Nullable
    Candidate locked;

    /** Whether no version but {@link #locked} will do, as for a project's lock or an adopted folder. */
    boolean mustKeepLocked;

    /** The version that this requirement had before, even if it was unlocked. A new choice does not go below it. */
    @Nullable
    Locked installed;

    /** That version, or else any that the package had before. A new choice stays in its family of tags. */
    @Nullable
    Locked relative;

    @Nullable
    Candidate chosen;

    @Nullable
    GrinException failure;

    PendingRequirement(Requirement requirement, @Nullable GraphNode dependent) {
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

    /**
     * A key that is equal for all requirements on one package. It is the package's name, or its source where the
     * requirement does not tell the name.
     */
    Object packageKey() {
        PackageName name = requirement.name();
        return name != null ? name : requirement.spec().source();
    }

    /** Whether a version will do. The caller has made sure that it is a version of the right package. */
    boolean isMetBy(Candidate candidate) {
        if (mustKeepLocked && locked != null) {
            return locked.id().equals(candidate.id());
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

    /** Adds to a failure what it concerns, and the chain of dependents that led to this requirement. */
    GrinException explain(GrinException cause, Object subject) {
        List<String> chain = new ArrayList<>();
        for (GraphNode node = dependent; node != null; node = node.firstRequirement().dependent) {
            chain.add(node.toString());
        }
        String needed = chain.isEmpty() ? "" : "\nIt is needed by " + String.join(", which is needed by ", chain) + ".";
        boolean foundNoVersion = cause.kind() == GrinException.Kind.NOT_FOUND && !(subject instanceof GraphNode);
        String advice = foundNoVersion ? plainFormAdvice(requirement.spec()) : "";
        return new GrinException(cause.kind(), cause.about(subject).getMessage() + advice + needed, cause);
    }

    /** Grin makes no guess at where a branch's name ends in a manifest, so the error shows how to write it. */
    private static String plainFormAdvice(Spec spec) {
        if (spec.isByName()) {
            boolean isWord = !spec.range().isPin() && spec.range().toString().matches("[A-Za-z]{2}[\\w./-]*");
            return isWord ? " For a branch, write " + spec.target() + "#" + spec.range() + "." : "";
        }
        return spec.kind() == Spec.Kind.GITHUB && (spec.ref() + spec.file()).contains("/")
                ? " Write a file as " + spec.target() + "#BRANCH:PATH, and a folder as the option export."
                : "";
    }
}
