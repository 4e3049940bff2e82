/**
 * Turns readable Lua into what ships: {@code ModulePacker} makes the files of {@code grin/lib}, and {@code
 * ProgramLinker} the one-file programs, both from parsed modules. The build runs {@link grin.assemble.Assemble} to make
 * the runtime and the two installers. Lua text is held as Latin-1, one char a byte.
 */
@NullMarked
package grin.assemble;

import org.jspecify.annotations.NullMarked;
