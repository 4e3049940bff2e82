package grin.source;

import grin.model.GrinException;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** A prefix that nothing here knows. What a lock from elsewhere recorded of it can still be fetched. */
final class UnknownSource implements Source {
    private final List<String> rules;
    private final Downloads downloads;

    UnknownSource(List<String> rules, Downloads downloads) {
        this.rules = rules;
        this.downloads = downloads;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        throw failure(requirement.spec());
    }

    @Override
    public Fetched fetch(Order order) {
        return order.download().url() != null
                ? downloads.fetch(order)
                : downloads.fetch(order, (file, progress) -> {
                    throw failure(order.source());
                });
    }

    private GrinException failure(Spec spec) {
        Set<String> known = new TreeSet<>(List.of("codeberg", "gist", "github", "gitlab", "pastebin"));
        known.addAll(rules);
        return GrinException.invalid("there is no source \"" + spec.prefix() + "\". Use one of "
                + String.join(", ", known) + ", or add a URL rule or an extension for it.");
    }
}
