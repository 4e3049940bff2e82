/**
 * A computer's screen and keyboard on the user's terminal. {@link grin.cli.screen.Console} is the way in; it loads JLine
 * only if there is a terminal.
 */
@NullMarked
package grin.cli.screen;

import org.jspecify.annotations.NullMarked;
