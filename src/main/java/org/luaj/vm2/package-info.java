/**
 * A short cut into LuaJ's tables. It lives in LuaJ's package because their slots are package-private, and is for
 * {@code grin.vm} alone.
 */
package org.luaj.vm2;
