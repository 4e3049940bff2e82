/**
 * Lua as CC:Tweaked speaks it. LuaJ supplies the compiler, values and tables; this package supplies the interpreter,
 * coroutines and the sandbox's bounds. Start at {@link grin.vm.Vm}; nothing here knows of computers.
 */
@NullMarked
package grin.vm;

import org.jspecify.annotations.NullMarked;
