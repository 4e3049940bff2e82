/**
 * Where packages come from. Each kind of source is one class that can list versions and fetch one; nothing here knows
 * what is installed.
 */
@NullMarked
package grin.source;

import org.jspecify.annotations.NullMarked;
