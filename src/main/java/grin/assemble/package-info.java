/**
 * Turns readable Lua into what ships: a lexer, a minifier, string literals and one-file bundles. The build runs {@link
 * grin.assemble.Assemble} to make the runtime and the two installers. Lua text is held as Latin-1, one char a byte.
 */
@NullMarked
package grin.assemble;

import org.jspecify.annotations.NullMarked;
