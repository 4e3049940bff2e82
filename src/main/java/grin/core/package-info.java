/**
 * The library's entry point. {@link grin.core.Grin} installs, removes and answers questions for one computer. Every
 * change goes through the same five stages: requirements, lock, fetch, plan and transaction.
 */
@NullMarked
package grin.core;

import org.jspecify.annotations.NullMarked;
