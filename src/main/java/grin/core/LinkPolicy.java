package grin.core;

/** What a change does about the links that Grin's home remembers. */
public enum LinkPolicy {
    /** Nothing: the copies on the computer stay as they are. */
    LEAVE,
    /** They win over downloads, and the copies on the computer are refreshed. */
    PREFER,
    /** The packages that the change is about go back to releases. */
    REFUSE
}
