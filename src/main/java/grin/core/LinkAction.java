package grin.core;

import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.store.State;
import grin.store.Wanted;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The requirements stage of {@code link} and {@code unlink}, and of running a project from its working folder. On the
 * computer a link is the plain requirement {@code user/repo/dev}, so the portable engine needs to know nothing of links.
 */
final class LinkAction {
    private LinkAction() {}

    /** Links folders and remembers them. What they need comes at the versions that their own locks have. */
    static ResolutionRequest link(State state, Map<PackageName, Path> given, Limits limits) {
        Wanted requirements = state.wanted();
        Map<PackageName, Path> folders = new HashMap<>();
        List<Requirement> requested = new ArrayList<>();
        List<Locked> preferred = new ArrayList<>();
        for (Map.Entry<PackageName, Path> link : given.entrySet()) {
            Path folder = link.getValue().toAbsolutePath().normalize();
            requirements = withLink(requirements, link.getKey());
            folders.put(link.getKey(), folder);
            requested.add(Requirement.of(LinkRequest.devSpec(link.getKey())));
            Lock lock = Project.at(folder).lock(limits);
            preferred.addAll(lock == null ? List.of() : lock.packages());
        }
        preferred.removeIf(entry -> entry.source().isLocal());
        return ResolutionRequest.meeting(requirements)
                .fixed(new Lock(List.of(), preferred))
                .requested(requested)
                .links(new LinkRequest(folders, true, Set.of()))
                .build();
    }

    /** Links a folder for this change alone, and syncs its project if it has a manifest. */
    static ResolutionRequest develop(State state, PackageName name, Path folder, ProjectLock project, boolean frozen) {
        Wanted requirements = withLink(state.wanted(), name);
        ResolutionRequest.Builder request = Project.at(folder).read(Manifest.FILE) == null
                ? ResolutionRequest.meeting(requirements)
                : SyncAction.ofProject(requirements, project, frozen);
        return request.links(new LinkRequest(Map.of(name, folder), false, Set.of()))
                .build();
    }

    static ResolutionRequest unlink(State state, Set<PackageName> names) {
        for (PackageName name : names) {
            if (state.lock().get(new PackageId(name, PackageId.DEV)) == null) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        name + " is not linked on this computer. grin link --list shows the links.");
            }
        }
        return ResolutionRequest.meeting(state.wanted())
                .links(new LinkRequest(Map.of(), false, names))
                .build();
    }

    private static Wanted withLink(Wanted requirements, PackageName name) {
        if (name.isBuiltIn()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT, name + " is Grin's own name. Give another with --name user/repo.");
        }
        Wanted.Entry existing = LinkRequest.linkIn(requirements, name);
        return existing == null
                ? requirements.with(Requirement.of(LinkRequest.devSpec(name)), name, null)
                : requirements.withLink(existing.requirement(), null, existing.replaced());
    }
}
