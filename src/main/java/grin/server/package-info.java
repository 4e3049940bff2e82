/**
 * The tools of a server's administrator. They find the computers of a world save and change them together, and write
 * packages as a mirror of static files or as a datapack for the ROM.
 */
@NullMarked
package grin.server;

import org.jspecify.annotations.NullMarked;
