/**
 * A computer's file system: its path rules, quota and mounts, over a folder or memory. {@link grin.disk.Disk} is the
 * one interface that a host has to supply.
 */
@NullMarked
package grin.disk;

import org.jspecify.annotations.NullMarked;
