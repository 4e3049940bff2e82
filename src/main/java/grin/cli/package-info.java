/**
 * The {@code grin} command line: argument parsing, progress and printing. It has no package logic of its own. Each
 * command is one class, and {@link grin.cli.Commands} lists their names.
 */
@NullMarked
package grin.cli;

import org.jspecify.annotations.NullMarked;
