/**
 * What an author does with a working folder: start it, test it, and turn it into a release, an installer or a bundle.
 * A {@link grin.author.Workspace} is the way in, and whatever leaves the folder goes through a {@link grin.author.Pack}.
 */
@NullMarked
package grin.author;

import org.jspecify.annotations.NullMarked;
