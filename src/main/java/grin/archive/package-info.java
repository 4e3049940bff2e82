/**
 * Recognises, reads and writes archives. An {@link grin.archive.Archive} lists a download's entries as their author
 * named them, and {@link grin.archive.Selection} turns it into a {@link grin.archive.Tree}, which holds a package's
 * files under paths that are safe to write. Paths have one character for each byte, as on a computer's disk.
 */
@NullMarked
package grin.archive;

import org.jspecify.annotations.NullMarked;
