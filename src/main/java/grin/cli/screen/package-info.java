/**
 * Shows an emulated computer's screen on the user's terminal, and passes it the keyboard and mouse. {@link
 * grin.cli.screen.TerminalRunner} is the entry point, and loads JLine only if there is a terminal.
 */
@NullMarked
package grin.cli.screen;

import org.jspecify.annotations.NullMarked;
