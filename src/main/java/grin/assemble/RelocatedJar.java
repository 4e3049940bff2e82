package grin.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apiguardian.api.API;

/**
 * The build step that makes the two jars for mods out of {@code grin.jar}. Each has the library without the command
 * line, and has no class outside the package {@code grin}. They differ in whose LuaJ they use.
 */
@API(status = API.Status.INTERNAL)
public final class RelocatedJar {
    private static final List<String> LIBRARIES = List.of(
            "com/eclipsesource/",
            "com/googlecode/",
            "kotlin/",
            "okhttp3/",
            "okio/",
            "org/apache/commons/",
            "org/apiguardian/",
            "org/eclipse/",
            "org/slf4j/");

    private static final String SERVICES = "META-INF/services/";
    private static final String MANIFEST = "Manifest-Version: 1.0\r\nAutomatic-Module-Name: grin\r\n\r\n";

    private final String classifier;
    private final Relocator relocator;

    private RelocatedJar(String classifier, List<String> partsOfLuaJ) {
        this.classifier = classifier;
        this.relocator = new Relocator(
                Stream.concat(LIBRARIES.stream(), partsOfLuaJ.stream()).toList());
    }

    /** Takes the path of {@code grin.jar}, and the path to which each jar's classifier and ".jar" are added. */
    public static void main(String[] arguments) {
        // The grin table fits a host's Lua only if both use the same LuaJ classes, so this jar takes the host's. Grin's
        // classes in LuaJ's packages still move, because Java modules may not share a package, and LuaJ's compiler
        // moves
        // with the classes that extend it.
        RelocatedJar withHostLuaJ =
                new RelocatedJar("relocated", List.of("org/luaj/vm2/compiler/", "org/luaj/vm2/Fields"));
        // This one is for a host that has another version of LuaJ, another Lua, or none.
        RelocatedJar withOwnLuaJ = new RelocatedJar("relocated-all", List.of("org/luaj/"));
        Stream.of(withHostLuaJ, withOwnLuaJ)
                .parallel()
                .forEach(
                        jar -> jar.write(Path.of(arguments[0]), Path.of(arguments[1] + "-" + jar.classifier + ".jar")));
    }

    private void write(Path source, Path target) {
        try (ZipFile in = new ZipFile(source.toFile());
                ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                String name = relocateName(entry.getName());
                if (!entry.isDirectory() && isKept(name)) {
                    ZipEntry copy = new ZipEntry(name);
                    copy.setTimeLocal(entry.getTimeLocal());
                    out.putNextEntry(copy);
                    try (InputStream contents = in.getInputStream(entry)) {
                        out.write(relocateContents(name, contents.readAllBytes()));
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A service's file is named after the service's interface. */
    private String relocateName(String name) {
        return name.startsWith(SERVICES)
                ? SERVICES + relocator.relocate(name.substring(SERVICES.length()))
                : relocator.relocate(name);
    }

    /** What is left out is the command line and its libraries, annotations that only compilers read, and metadata. */
    private static boolean isKept(String relocatedName) {
        return (relocatedName.startsWith("grin/") && !relocatedName.startsWith("grin/cli/"))
                || relocatedName.startsWith(SERVICES + "grin.")
                || relocatedName.equals(JarFile.MANIFEST_NAME)
                || relocatedName.equals("META-INF/THIRD-PARTY.txt");
    }

    private byte[] relocateContents(String name, byte[] contents) throws IOException {
        if (name.endsWith(".class")) {
            return relocator.relocateClass(contents);
        } else if (name.startsWith(SERVICES)) {
            return new String(contents, UTF_8)
                    .lines()
                    .map(provider -> relocator.relocate(provider) + "\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8);
        }
        return name.equals(JarFile.MANIFEST_NAME) ? MANIFEST.getBytes(UTF_8) : contents;
    }
}
