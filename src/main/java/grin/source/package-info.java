/**
 * Lists the versions of packages and fetches them, without knowing what is installed. {@link grin.source.Sources} is
 * the entry point, and {@code SourceRegistry} picks the {@code Source} for each kind of spec. {@code Downloader} gets
 * the bytes from the cache, a mirror or the source, and {@code PackageFetcher} turns them into a package's verified
 * files and manifest.
 */
@NullMarked
package grin.source;

import org.jspecify.annotations.NullMarked;
