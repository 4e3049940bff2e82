/**
 * Values without I/O: names, versions, ranges, specs, the manifest and the lock. Every other package speaks in these
 * words, and fails with {@link grin.model.GrinException}.
 */
@NullMarked
package grin.model;

import org.jspecify.annotations.NullMarked;
