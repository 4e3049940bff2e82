package grin.core;

import org.apiguardian.api.API;

/** What a change does about the links that Grin's home remembers. */
@API(status = API.Status.STABLE)
public enum LinkPolicy {
    /** Nothing: the copies on the computer stay as they are. */
    LEAVE,
    /** They win over downloads, and the copies on the computer are refreshed. */
    PREFER,
    /** The packages that the change is about go back to releases. */
    REFUSE
}
