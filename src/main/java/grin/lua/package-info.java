/**
 * Grin as Lua sees it. {@link grin.lua.GrinTable} adds the {@code grin} table to any LuaJ globals, stock LuaJ included,
 * and {@link grin.lua.Emulator} sets up an emulated computer that has it built in.
 */
@NullMarked
package grin.lua;

import org.jspecify.annotations.NullMarked;
