package grin.core;

import org.apiguardian.api.API;

/** What a change does about the links that Grin's home remembers. */
@API(status = API.Status.STABLE)
public enum LinkPolicy {
    /** The links are ignored, and the copies on the computer stay as they are. */
    LEAVE,
    /** The links are used in place of downloads, and the copies on the computer are refreshed. */
    PREFER,
    /** The packages that the change is about go back to releases. */
    REFUSE
}
