/**
 * Gives {@code grin.vm} fast access to the entries of LuaJ's tables. The code is in LuaJ's package because those
 * entries are package-private, and nothing else should use it.
 */
package org.luaj.vm2;
