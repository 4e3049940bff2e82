/**
 * Recognises, reads and writes archives. An {@link grin.archive.Archive} is what was downloaded, entries as their
 * author named them; {@link grin.archive.Selection} turns it into a {@link grin.archive.Tree}, the files of a package
 * under names that are safe to write. Names have one character for each byte, as on a computer's disk.
 */
@NullMarked
package grin.archive;

import org.jspecify.annotations.NullMarked;
