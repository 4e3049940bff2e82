/**
 * Turns requirements into a lock. {@link grin.resolve.Resolver} follows docs/reference/resolution.md, and sees sources
 * only through a {@link grin.resolve.Catalog}.
 */
@NullMarked
package grin.resolve;

import org.jspecify.annotations.NullMarked;
