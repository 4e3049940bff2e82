package grin.core;

import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.store.Wanted;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which links take part in one change, and rewrites the requirements to use them. Those are the links that the
 * command names, and the ones in Grin's home that the {@link LinkPolicy} lets in. A project's lock is resolved without
 * this step, and so never holds a link.
 */
final class LinkSelection {
    private final @Nullable Path computer;
    private final LinkRegistry registry;
    private final Lock previous;
    private final Listener log;

    /** The folders that meet every dependency on their packages. */
    private final Map<PackageName, Path> folders;

    /** Those of the folders that the command named in order to have them remembered. */
    private final Map<PackageName, Path> named;

    private final Set<PackageName> unlinked;
    private final Set<Spec> requested = new HashSet<>();
    private Wanted requirements;

    LinkSelection(Setup setup, Lock previous, ResolutionRequest request, Listener log) {
        this.computer = setup.folder;
        this.registry = new LinkRegistry(setup.config().home());
        this.previous = previous;
        this.log = log;
        this.folders = new HashMap<>(request.links().folders());
        this.named = request.links().remember() ? request.links().folders() : Map.of();
        this.unlinked = new HashSet<>(request.links().unlink());
        this.requirements = request.requirements();
        request.requested().forEach(requirement -> requested.add(requirement.spec()));

        LinkPolicy policy = setup.sandboxed || request.frozen() ? LinkPolicy.LEAVE : setup.linkPolicy;
        if (policy != LinkPolicy.LEAVE) {
            Set<PackageName> subjects = subjectsOf(request);
            for (LinkRegistry.Link link : registry.links()) {
                select(link, policy, subjects.contains(link.name()));
            }
        }
        rewriteRequirements();
    }

    /** The packages that the command is about: those that it names, and those of the project that it syncs. */
    private Set<PackageName> subjectsOf(ResolutionRequest request) {
        Set<PackageName> subjects = new HashSet<>();
        for (Spec spec : requested) {
            if (spec.isByName()) {
                subjects.add(spec.repository());
            }
        }
        for (Locked entry : request.fixed().packages()) {
            subjects.add(entry.name());
        }
        return subjects;
    }

    /**
     * A link that the computer already has is refreshed. Any other is used only for a package that the command is about,
     * or one that would otherwise be downloaded.
     */
    private void select(LinkRegistry.Link link, LinkPolicy policy, boolean isSubject) {
        PackageName name = link.name();
        if (folders.containsKey(name) || unlinked.contains(name)) {
            return;
        }
        boolean isInstalled = link.isIn(previous);
        boolean wouldDownload = previous.versionsOf(name).isEmpty();
        if (policy == LinkPolicy.REFUSE) {
            if (isInstalled && isSubject) {
                unlinked.add(name);
            }
        } else if (Files.isDirectory(link.folder())) {
            if (isInstalled || (link.appliesTo(computer) && (isSubject || wouldDownload))) {
                folders.put(name, link.folder());
            }
        } else if (isInstalled || (isSubject && link.appliesTo(computer))) {
            log.warning(name + " is linked to " + link.folder() + ", which is gone. Link it again where it is now,"
                    + " or run grin unlink --forget " + name);
        }
    }

    private void rewriteRequirements() {
        for (Wanted.Entry entry : requirements.entries()) {
            Spec spec = entry.requirement().spec();
            PackageName name = entry.requirement().name();
            if (name != null && LinkRequest.isLink(spec) && unlinked.contains(name)) {
                requirements = requirements.withoutLink(entry);
            } else if (name != null && !spec.range().isPin() && folders.containsKey(name)) {
                useLinkFor(entry, name);
            }
        }
    }

    /** A release that is installed stays beside the link. One that would have to be fetched waits for the unlink. */
    private void useLinkFor(Wanted.Entry release, PackageName name) {
        Spec releaseSpec = release.requirement().spec();
        Wanted.Entry existing = LinkRequest.linkIn(requirements, name);
        String owner = existing == null ? release.project() : existing.project();
        Requirement link = new Requirement(
                LinkRequest.devSpec(name), release.requirement().options().forLock());
        if (requested.contains(releaseSpec)) {
            requested.add(link.spec());
        }
        boolean isInstalled = previous.requires().stream()
                .anyMatch(edge -> edge.requirement().spec().equals(releaseSpec));
        requirements = isInstalled
                ? requirements.withLink(link, owner, null)
                : requirements.without(release::equals).withLink(link, owner, release);
    }

    /** The request's requirements, with the links applied. */
    Wanted requirements() {
        return requirements;
    }

    /** The specs that the command named, and the links that stand in for them. */
    Set<Spec> requested() {
        return requested;
    }

    Map<PackageName, Path> folders() {
        return folders;
    }

    boolean isUnlinked(Locked entry) {
        return entry.id().isDev() && unlinked.contains(entry.name());
    }

    /** Tells the user of each link that the new lock brings although the command did not name it. */
    void reportUnnamedLinks(Lock next) {
        for (LinkRegistry.Link link : newLinks(next)) {
            if (!named.containsKey(link.name())) {
                log.note(link.name() + " is linked to " + link.folder() + ". For a release, add --no-links.");
            }
        }
    }

    /** What Grin's home must record once the computer has the new lock. */
    LinkRequest toRemember(Lock next) {
        Map<PackageName, Path> linked = new HashMap<>(named);
        newLinks(next).forEach(link -> linked.putIfAbsent(link.name(), link.folder()));
        return new LinkRequest(linked, true, unlinked);
    }

    private List<LinkRegistry.Link> newLinks(Lock next) {
        if (folders.isEmpty()) {
            return List.of();
        }
        List<LinkRegistry.Link> links = new ArrayList<>(registry.links());
        links.removeIf(link -> !folders.containsKey(link.name()) || !link.isIn(next) || link.isIn(previous));
        return links;
    }
}
