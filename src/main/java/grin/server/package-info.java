/**
 * For those who look after many computers. It finds the computers of a world save and changes them together, and
 * writes packages as a mirror of static files or as a datapack for the ROM.
 */
@NullMarked
package grin.server;

import org.jspecify.annotations.NullMarked;
