package grin.author;

import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;

/**
 * Keeps packages that need {@code --at} out of bundles and installers. A bundle has no disk to put them on, and an
 * author may not decide that files go outside {@code grin/packages} on a player's computer.
 */
final class PlacedDependencies {
    private PlacedDependencies() {}

    static void refuse(Lock lock) {
        for (Locked entry : lock.packages()) {
            if (entry.at() != null) {
                throw new GrinException(
                        GrinException.Kind.REFUSED,
                        entry + " has to be at " + entry.at() + ", and a bundle or an installer cannot put it there."
                                + " Have players install it themselves, with --at " + entry.at() + ".");
            }
        }
    }
}
