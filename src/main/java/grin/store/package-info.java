/**
 * What is installed on a computer, and the one way to change it. {@link grin.store.Installed} reads the disk, a
 * {@link grin.store.Plan} is the difference to a new lock, and a journalled transaction carries it out.
 */
@NullMarked
package grin.store;

import org.jspecify.annotations.NullMarked;
