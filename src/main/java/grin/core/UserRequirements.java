package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import java.util.ArrayList;
import java.util.List;

/**
 * Completes the requirements that a caller wrote. A relative path becomes absolute, a short name becomes what its index
 * says, and the source is recorded as one that the user named.
 */
final class UserRequirements {
    private final TrustedSources sources;
    private final Spec workingFolder;
    private final Listener log;

    UserRequirements(TrustedSources sources, Spec workingFolder, Listener log) {
        this.sources = sources;
        this.workingFolder = workingFolder;
        this.log = log;
    }

    /** Completes a requirement that was typed or pasted, which may mean asking its repository what it stands for. */
    Requirement complete(Requirement written) {
        Requirement completed = completeStored(written);
        return isBuiltIn(completed) || written.spec().kind() != Spec.Kind.GITHUB
                ? completed
                : AmbiguousSpecs.settle(completed, sources::bestRelease);
    }

    /** Completes a requirement from a project's manifest. It asks no repository, so that a lock works offline. */
    Requirement completeStored(Requirement written) {
        Requirement requirement = written.map(spec -> spec.inFolder(workingFolder));
        sources.trust(requirement);
        try {
            Requirement expanded = sources.expand(requirement);
            if (expanded.spec().kind() == Spec.Kind.HOST_PATH) {
                // Only an index in a folder that the user configured can stand for a path on the host.
                sources.trust(expanded.spec());
            }
            return expanded;
        } catch (GrinException e) {
            throw e.about(written);
        }
    }

    /** Completes each, and leaves out those on Grin's built-in package, with a note that says why. */
    List<Requirement> completeInstallable(List<Requirement> written) {
        List<Requirement> installable = new ArrayList<>();
        for (Requirement one : written) {
            Requirement requirement = complete(one);
            if (isBuiltIn(requirement)) {
                log.note(PackageName.BUILT_IN + " is built in, and always there.");
            } else {
                installable.add(requirement);
            }
        }
        return installable;
    }

    static boolean isBuiltIn(Requirement requirement) {
        PackageName name = requirement.name();
        return name != null && name.isBuiltIn();
    }

    /** The name of a completed requirement's package. For a path or an address, finding it out means fetching it. */
    PackageName packageName(Requirement requirement) {
        PackageName name = requirement.name();
        PackageName option = requirement.options().name();
        if (name != null && option != null && !name.equals(option)) {
            throw GrinException.invalid(requirement + ": a GitHub repository keeps its name. Leave out --name.");
        }
        name = name != null ? name : sources.bestRelease(requirement).name();
        if (name.isBuiltIn()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    requirement + ": " + name + " is Grin's own name. Give another with --name user/repo.");
        }
        return name;
    }
}
