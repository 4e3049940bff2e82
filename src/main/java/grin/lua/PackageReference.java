package grin.lua;

import grin.core.Grin;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.store.Installed;
import grin.store.PackageFolder;
import grin.store.RuntimeFiles;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/**
 * A package name as the original Grin-Get's functions accept it, {@code user/repo} or {@code user/repo/version}, looked
 * up on a computer. Without a version it means the active one. The package need not be installed.
 *
 * @param version its folder; null if none was named and none is installed
 * @param versionNamed whether the caller wrote a version
 */
record PackageReference(
        PackageName name, @Nullable String version, boolean versionNamed, boolean installed, PackageFolder folder) {

    static PackageReference of(LuaValue argument, Installed computer) {
        String text = LuaConversions.string(argument);
        List<String> parts = List.of(text.split("/", -1));
        PackageName name = parts.size() < 2 ? null : PackageName.tryParse(parts.get(0) + "/" + parts.get(1));
        String version = parts.size() > 2 ? parts.get(2) : null;
        if (name == null || (version != null && (version.isEmpty() || version.startsWith(".")))) {
            throw invalid(text);
        }
        if (name.isBuiltIn()) {
            return builtIn(version != null);
        }
        Locked found = version == null ? computer.present().active(name) : null;
        for (Locked entry : computer.present().versionsOf(name)) {
            if (entry.id().folder().equals(version)
                    || (found == null && entry.version().tag().equals(version))) {
                found = entry;
            }
        }
        if (found != null) {
            return new PackageReference(
                    found.name(), found.id().folder(), version != null, true, computer.folder(found));
        }
        String root = computer.layout().repository(name) + (version == null ? "" : "/" + version);
        return new PackageReference(name, version, version != null, false, computer.folder(root, Options.NONE));
    }

    /**
     * Refers to Grin's own package. That is always the running version, and counts as installed even before it is on
     * the disk.
     */
    static PackageReference builtIn(boolean versionNamed) {
        String root = RuntimeFiles.BUILT_IN + "/" + Grin.version();
        return new PackageReference(
                PackageName.BUILT_IN,
                Grin.version(),
                versionNamed,
                true,
                new PackageFolder(RuntimeFiles.IMAGE, root, Options.NONE, Limits.DEFAULT));
    }

    static GrinException invalid(Object text) {
        return GrinException.invalid("Invalid package name: " + text);
    }

    /** Returns this reference, or fails if the caller wrote a version. */
    PackageReference requireNoVersion() {
        if (versionNamed) {
            throw invalid(id());
        }
        return this;
    }

    String id() {
        return name + "/" + version;
    }
}
