/**
 * Defines the values that every other package uses: names, versions, ranges, specs, the manifest and the lock. They can
 * be parsed and printed, but do no I/O. Invalid input causes a {@link grin.model.GrinException}.
 */
@NullMarked
package grin.model;

import org.jspecify.annotations.NullMarked;
