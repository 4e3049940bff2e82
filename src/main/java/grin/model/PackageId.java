package grin.model;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Identifies one installed version of a package. Its text, {@code user/repo/folder}, is also the version's path under
 * {@code grin/packages}, and can never lead outside that folder.
 */
@API(status = API.Status.STABLE)
public record PackageId(PackageName name, String folder) implements Comparable<PackageId> {
    /** The folder of a development version, which takes priority over every released version. */
    public static final String DEV = "dev";

    public PackageId {
        if (folder.isBlank() || folder.startsWith(".") || folder.contains("/") || folder.contains("\\")) {
            throw GrinException.invalid("\"" + name + "/" + folder + "\" is not the id of a package.");
        }
    }

    /** The id of a version that came from a source. It is never the {@code dev} folder. */
    public static PackageId of(PackageName name, Version version) {
        StringBuilder safe = new StringBuilder();
        String tag = Text.asBytes(version.tag());
        for (int i = 0; i < Math.min(tag.length(), 200); i++) {
            char c = tag.charAt(i);
            safe.append(PackageName.isNameCharacter(c) || c == '+' || c == '@' ? c : '_');
        }
        String folder = safe.toString();
        if (folder.endsWith(".sums")) {
            folder += "_";
        }
        boolean reserved =
                folder.isEmpty() || folder.startsWith(".") || folder.equals("releases.json") || folder.equals(DEV);
        return new PackageId(name, reserved ? "_" + folder : folder);
    }

    public static PackageId parse(String text) {
        int slash = text.lastIndexOf('/');
        return new PackageId(PackageName.parse(text.substring(0, Math.max(slash, 0))), text.substring(slash + 1));
    }

    public boolean isDev() {
        return folder.equals(DEV);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PackageId id && name.equals(id.name) && folder.equals(id.folder);
    }

    @Override
    public int hashCode() {
        return name.hashCode() * 31 + folder.hashCode();
    }

    @Override
    public int compareTo(PackageId other) {
        int order = name.compareTo(other.name);
        return order != 0 ? order : folder.compareTo(other.folder);
    }

    @Override
    public String toString() {
        return name + "/" + folder;
    }
}
