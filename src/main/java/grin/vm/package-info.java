/**
 * Runs CC:Tweaked's dialect of Lua. LuaJ supplies the compiler, values and tables; this package supplies the
 * interpreter, coroutines, standard library and limits on time and memory. It knows nothing about computers. Start at
 * {@link grin.vm.Vm}.
 */
@NullMarked
package grin.vm;

import org.jspecify.annotations.NullMarked;
