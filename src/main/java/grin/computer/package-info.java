/**
 * Emulates an advanced computer of CC:Tweaked with no peripherals attached: its native Lua APIs, its event queue and
 * its terminal. The emulator knows nothing about packages. Start at {@link grin.computer.Computer#builder}.
 */
@NullMarked
package grin.computer;

import org.jspecify.annotations.NullMarked;
