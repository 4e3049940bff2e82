/**
 * The one HTTP client: who may be reached, redirects, retries, proxies and the download cache. {@link grin.net.Http}
 * serves the package manager and {@link grin.net.Wire} serves the emulator; both check every hop against an
 * {@link grin.net.AddressPolicy}.
 */
@NullMarked
package grin.net;

import org.jspecify.annotations.NullMarked;
