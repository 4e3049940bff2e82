package grin.infer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * The lists of names that inference goes by. They are read from the portable engine's {@code infer/name_rules.lua}, which
 * explains each, so that both engines always have the same ones. Every name is in lower case.
 */
final class NameRules {
    private static final String SOURCE = readSource();

    static final Set<String> CLUTTER_FOLDERS = words("clutterFolders");
    static final Set<String> CLUTTER_EXTENSIONS = words("clutterExtensions");
    static final Set<String> DOCUMENTS = words("documents");
    static final Set<String> LICENCES = words("licences");
    static final Set<String> INSTALLERS = words("installers");
    static final Set<String> SIDE_ASSETS = words("sideAssets");
    static final Set<String> DEVELOPER_SCRIPTS = words("developerScripts");
    static final Set<String> LIBRARY_FOLDERS = words("libraryFolders");
    static final Set<String> PROGRAM_FOLDERS = words("programFolders");
    static final Set<String> BUILT_FOLDERS = words("builtFolders");
    static final Set<String> MODULE_FOLDERS = words("moduleFolders");
    static final Set<String> COMMON_NAMES = words("commonNames");
    static final Set<String> SAMPLES = words("samples");
    static final Set<String> AFFIXES = words("affixes");
    static final Set<String> BUILT_IN_MODULES = words("builtInModules");
    static final Set<String> DESKTOP_MODULES = words("desktopModules");
    static final Set<String> ENTRY_NAMES = words("entryNames");
    static final Set<String> ROM_PROGRAMS = words("romPrograms");

    private NameRules() {}

    private static String readSource() {
        try (InputStream in = NameRules.class.getResourceAsStream("name_rules.lua")) {
            return new String(Objects.requireNonNull(in, "name_rules.lua").readAllBytes(), ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The set iterates in sorted order, as the portable engine does. */
    private static Set<String> words(String list) {
        String opening = "nameRules." + list + " = words([[";
        int start = SOURCE.indexOf(opening);
        if (start < 0) {
            throw new IllegalStateException("name_rules.lua has no list " + list);
        }
        String text = SOURCE.substring(start + opening.length(), SOURCE.indexOf("]]", start));
        return Collections.unmodifiableSet(new TreeSet<>(Text.split(text.replace('\n', ' '), ' ')));
    }
}
