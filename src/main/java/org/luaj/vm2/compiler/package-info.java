/**
 * Adapts LuaJ's compiler to the game's dialect. These classes live in LuaJ's package because everything they override
 * is package-private there; they are for {@code grin.vm} alone.
 */
package org.luaj.vm2.compiler;
