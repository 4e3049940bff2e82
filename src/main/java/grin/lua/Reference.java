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
 * A package as the original's functions take it: {@code user/repo}, or {@code user/repo/version}. It need not be
 * installed.
 *
 * @param version its folder; null if none was named and none is installed
 * @param versionNamed whether the caller wrote a version
 */
record Reference(
        PackageName name, @Nullable String version, boolean versionNamed, boolean installed, PackageFolder folder) {

    static Reference of(LuaValue argument, Installed computer) {
        String text = Values.string(argument);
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
            return new Reference(found.name(), found.id().folder(), version != null, true, computer.folder(found));
        }
        String root = computer.layout().repository(name) + (version == null ? "" : "/" + version);
        return new Reference(name, version, version != null, false, computer.folder(root, Options.NONE));
    }

    /** Whatever version is asked for, it is this Grin's, which is there even before it was written to the disk. */
    static Reference builtIn(boolean versionNamed) {
        String root = RuntimeFiles.BUILT_IN + "/" + Grin.version();
        return new Reference(
                PackageName.BUILT_IN,
                Grin.version(),
                versionNamed,
                true,
                new PackageFolder(RuntimeFiles.IMAGE, root, Options.NONE, Limits.DEFAULT));
    }

    static GrinException invalid(Object text) {
        return GrinException.invalid("Invalid package name: " + text);
    }

    /** This, if no version was named. */
    Reference bare() {
        if (versionNamed) {
            throw invalid(id());
        }
        return this;
    }

    String id() {
        return name + "/" + version;
    }
}
