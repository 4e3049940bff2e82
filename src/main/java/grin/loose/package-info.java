/**
 * A project's loose files: sounds, sprites and scripts that are copied into its folders, pinned in its lockfile, and
 * listed in its templates. Only the user's own project has them, never a dependency. {@link grin.loose.LooseFiles} is
 * the entry point, and docs/reference/files.md is the manual.
 */
@NullMarked
package grin.loose;

import org.jspecify.annotations.NullMarked;
