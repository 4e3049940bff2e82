/**
 * An emulated advanced computer of CC:Tweaked with nothing attached: its native APIs, events and terminal. It knows
 * nothing of packages. {@link grin.computer.Computer#builder} is the one way in.
 */
@NullMarked
package grin.computer;

import org.jspecify.annotations.NullMarked;
