/**
 * The {@code grin} command: argument parsing, progress and printing, with no package logic. Each command is one class,
 * listed in {@link grin.cli.Commands}.
 */
@NullMarked
package grin.cli;

import org.jspecify.annotations.NullMarked;
