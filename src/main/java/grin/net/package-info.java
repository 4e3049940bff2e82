/**
 * Does all of Grin's networking: the address policy, redirects, retries, proxies and the download cache.
 * {@link grin.net.Http} is the package manager's client, and is built on {@link grin.net.Wire}, the transport that the
 * emulator uses directly. Both check every redirect against an {@link grin.net.AddressPolicy}.
 */
@NullMarked
package grin.net;

import org.jspecify.annotations.NullMarked;
