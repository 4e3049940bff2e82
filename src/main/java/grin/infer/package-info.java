/**
 * Works out how to install a download that has no manifest, and finds what would keep any package from working. It reads
 * the package's code as text and never runs it. {@code lua-api/lib/infer} applies the same rules in the portable engine,
 * and docs/reference/inference.md describes them.
 */
@NullMarked
package grin.infer;

import org.jspecify.annotations.NullMarked;
