package grin.computer;

import org.apiguardian.api.API;

/**
 * Says how a computer's job ended, and gives a message for the user if it did not succeed.
 *
 * @param message the reason, safe to show on a terminal; empty after success, or if the program printed it
 */
@API(status = API.Status.STABLE)
public record Outcome(Kind kind, String message) {
    static final Outcome SUCCESS = new Outcome(Kind.SUCCEEDED, "");

    /** The ways in which a job can end. */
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
        /** The computer crashed: its ROM failed, or a program would not yield or used up the memory. */
        CRASHED,
        /** The host closed the computer, or stopped reading its output. */
        STOPPED
    }

    public boolean succeeded() {
        return kind == Kind.SUCCEEDED;
    }
}
