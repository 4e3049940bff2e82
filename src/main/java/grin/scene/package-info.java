/**
 * Puts emulated computers in a world: blocks, turtles, modems that reach each other, and the scene files that describe
 * them. Start at {@link grin.scene.SceneBuilder}; {@link grin.scene.Scene} inspects and changes a running one.
 */
@NullMarked
package grin.scene;

import org.jspecify.annotations.NullMarked;
