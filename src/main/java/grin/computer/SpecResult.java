package grin.computer;

import org.apiguardian.api.API;

/**
 * The result of one test, that is one {@code it} block, of a Lua spec. Its texts are in Unicode, and are safe to show
 * on a terminal.
 *
 * @param file the spec's path on the computer
 * @param line where the test failed, or else where it is declared; 0 if unknown
 * @param name the test's own name after those of the {@code describe} blocks around it
 * @param message why it failed; otherwise empty
 */
@API(status = API.Status.STABLE)
public record SpecResult(String file, int line, String name, Status status, String message) {
    /** How a test can end. */
    public enum Status {
        PASSED,
        FAILED,
        PENDING
    }

    /** Returns the test's location, such as {@code spec/list_spec.lua:12}. */
    public String place() {
        return line > 0 ? file + ":" + line : file;
    }
}
