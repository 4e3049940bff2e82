package grin.core;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What upgrading would make of one installed package. Each text is a version, or the start of a commit or hash if the
 * version stays and its files change.
 *
 * @param latest what an upgrade with {@code latest} gives
 * @param wanted what a plain upgrade gives; null if that leaves the package as it is
 */
@API(status = API.Status.STABLE)
public record AvailableUpgrade(String latest, @Nullable String wanted) {}
