/**
 * The library's way in: {@link grin.core.Grin} installs, removes and answers questions for one computer. Every change
 * takes the same road, from requirements to a lock to a plan to a transaction.
 */
@NullMarked
package grin.core;

import org.jspecify.annotations.NullMarked;
