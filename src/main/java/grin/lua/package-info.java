/**
 * Connects Grin's Java core to Lua. {@link grin.lua.GrinTable} adds the {@code grin} table to any LuaJ globals, and
 * {@link grin.lua.Emulator} sets up an emulated computer that has it built in. Packages' hooks and the user's
 * extensions run here too, always on an emulated computer.
 */
@NullMarked
package grin.lua;

import org.jspecify.annotations.NullMarked;
