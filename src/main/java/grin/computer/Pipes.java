package grin.computer;

import java.io.InputStream;
import java.io.PrintWriter;
import org.apiguardian.api.API;

/**
 * The streams that take the place of a computer's keyboard and screen, so that a job can run in a script or a test.
 *
 * @param in UTF-8 lines, read only when a program asks for input
 * @param out gets plain, unwrapped text
 * @param err gets what {@code printError} prints
 */
@API(status = API.Status.STABLE)
public record Pipes(InputStream in, PrintWriter out, PrintWriter err) {}
