package grin.computer;

import org.apiguardian.api.API;

/**
 * How a {@link Job} ended.
 *
 * @param message why, fit to show on a terminal; empty after success, and where the program has printed the reason
 */
@API(status = API.Status.STABLE)
public record Outcome(Kind kind, String message) {
    static final Outcome SUCCESS = new Outcome(Kind.SUCCEEDED, "");

    /** The ways to end. */
    public enum Kind {
        SUCCEEDED,
        /** The program threw an error. */
        FAILED,
        /** The shell found no program of that name. */
        NO_PROGRAM,
        /** The program waited for input after the end of the piped input. */
        OUT_OF_INPUT,
        /** The builder's timeout passed. */
        TIMED_OUT,
        /** The computer itself went down: its ROM failed, or a program would not yield or used up the memory. */
        CRASHED,
        /** The host closed the computer, or stopped reading its output. */
        STOPPED
    }

    public boolean succeeded() {
        return kind == Kind.SUCCEEDED;
    }
}
