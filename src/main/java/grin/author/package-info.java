/**
 * The tools of a package's author: create a project, test it, and turn it into a release, an installer or a bundle.
 * {@link grin.author.Workspace} is the entry point. Every file that is distributed passes through {@link
 * grin.author.Pack}, which keeps local files and the token out.
 */
@NullMarked
package grin.author;

import org.jspecify.annotations.NullMarked;
