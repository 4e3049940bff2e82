/**
 * Defines the values that every other package uses: names, versions, ranges, specs, the manifest and the lock. They can
 * be parsed and printed, but do no I/O beyond reading the name of Grin's home repository from the jar. Invalid input causes a {@link grin.model.GrinException}.
 */
@NullMarked
package grin.model;

import org.jspecify.annotations.NullMarked;
