/**
 * The game's peripherals, one class for each, and the items that chests and turtles hold. Each implements {@link
 * grin.computer.Peripheral}, and knows nothing of the world that it stands in.
 */
@NullMarked
package grin.peripheral;

import org.jspecify.annotations.NullMarked;
