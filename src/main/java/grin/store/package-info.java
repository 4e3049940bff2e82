/**
 * Reads and changes what is installed on a computer. {@link grin.store.Installed} is a snapshot of the disk, and a
 * {@link grin.store.Plan} holds the file operations that lead from it to a new lock. A journalled transaction applies
 * them, so that a change happens completely or not at all.
 */
@NullMarked
package grin.store;

import org.jspecify.annotations.NullMarked;
