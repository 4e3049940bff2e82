/**
 * Emulates a computer of CC:Tweaked: its native Lua APIs, its event queue, its terminal, and the sides to which
 * peripherals attach. The emulator knows nothing about packages. Start at {@link grin.computer.Computer#builder}.
 */
@NullMarked
package grin.computer;

import org.jspecify.annotations.NullMarked;
