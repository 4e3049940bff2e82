package grin.net;

import org.apiguardian.api.API;

/** Receives the progress of one request. It is called on the thread that makes the request. */
@API(status = API.Status.INTERNAL)
public interface Progress {
    Progress NONE = new Progress() {};

    /** The bytes so far, and the total or -1. A retry starts again from 0. */
    default void received(long bytes, long total) {}

    /** A sentence that says why the request pauses before it is tried again. */
    default void retrying(String why) {}
}
