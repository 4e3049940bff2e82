/**
 * Implements a computer's file system, with the game's path rules, quota and mounts, on top of a host folder or memory.
 * {@link grin.disk.Disk} is the only interface that a host has to supply.
 */
@NullMarked
package grin.disk;

import org.jspecify.annotations.NullMarked;
