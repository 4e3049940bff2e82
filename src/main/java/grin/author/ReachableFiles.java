package grin.author;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.archive.Tree;
import grin.assemble.LuaLexer;
import grin.assemble.LuaRequires;
import grin.assemble.LuaToken;
import grin.author.Bundle.BundledPackage;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.PackageId;
import grin.model.Text;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the files that a program may load through {@code require}, so that a bundle can leave the rest out. When in
 * doubt it includes a file. A module name matches every file whose path ends in it, since programs change their search
 * path, and a computed name matches every library that the package can see.
 */
final class ReachableFiles {
    private record Module(BundledPackage bundled, Tree.File file) {
        String path() {
            return bundled.id() + "/" + file.path();
        }
    }

    /** The modules that every program has. */
    static final Set<String> STANDARD_MODULES =
            Set.of("_G", "bit32", "coroutine", "debug", "io", "math", "os", "package", "string", "table", "utf8");

    private final List<BundledPackage> packages;
    private final String program;
    private final Listener listener;
    private final Deque<Module> toScan = new ArrayDeque<>();
    private final Set<String> reached = new HashSet<>();
    private final Set<PackageId> withDynamicRequires = new HashSet<>();
    /** The file names that appear in string literals, each prefixed with the id of the package that has the literal. */
    private final Set<String> mentioned = new HashSet<>();

    /** Follows the requires of a program in the first package, and warns about what will not work in a bundle. */
    ReachableFiles(List<BundledPackage> packages, String program, Listener listener) throws IOException {
        this.packages = packages;
        this.program = program;
        this.listener = listener;
        Module start = new Module(
                packages.get(0), Objects.requireNonNull(packages.get(0).files().find(program)));
        add(start);
        try (SyntaxChecker syntax = new SyntaxChecker()) {
            if (syntax.errorIn(program, start.file().read()) != null) {
                throw GrinException.invalid(Text.fromBytes(program) + " does not compile. Mend it, then bundle again.");
            }
        }
        while (!toScan.isEmpty()) {
            scan(toScan.remove());
        }
    }

    List<Tree.File> modulesOf(BundledPackage bundled) {
        return bundled.files()
                .filter(path -> reached.contains(bundled.id() + "/" + path))
                .files();
    }

    /** Whether the package computes the names of modules at run time. */
    boolean hasDynamicRequires(BundledPackage bundled) {
        return withDynamicRequires.contains(bundled.id());
    }

    /**
     * Warns about files that the code mentions but that are not modules, and so are missing from a single-file bundle.
     */
    void warnOfOtherFiles() {
        for (BundledPackage bundled : packages) {
            List<String> others = bundled.files()
                    .filter(path -> !reached.contains(bundled.id() + "/" + path)
                            && mentioned.contains(bundled.id() + "/" + GamePath.name(path)))
                    .paths();
            if (!others.isEmpty()) {
                listener.warning(bundled.id().name() + " seems to open " + Text.fromBytes(Text.joinAtMost(others, 5))
                        + ", and one file holds only what require loads. To have every file, use --dir.");
            }
        }
    }

    private void add(Module module) {
        if (reached.add(module.path())) {
            toScan.add(module);
        }
    }

    private void scan(Module module) throws IOException {
        String source = new String(module.file().read(), ISO_8859_1).replaceFirst("^#.*", "");
        List<LuaToken> tokens;
        try {
            tokens = LuaLexer.tokens(module.path(), source);
        } catch (GrinException notLua) {
            return;
        }
        for (String name : LuaRequires.in(module.path(), source)) {
            if (!addNamed(name) && !STANDARD_MODULES.contains(name) && !name.startsWith("cc.")) {
                listener.warning(Text.fromBytes(module.path() + " requires \"" + name)
                        + "\", which no package has. If it is needed, add its package with grin add.");
            }
        }
        boolean usesGrin = false;
        for (int i = 0; i + 1 < tokens.size(); i++) {
            LuaToken token = tokens.get(i);
            boolean isField =
                    i > 0 && (tokens.get(i - 1).is(".") || tokens.get(i - 1).is(":"));
            if (token.kind() == LuaToken.Kind.STRING && token.text().contains(".")) {
                mentioned.add(module.bundled().id() + "/" + token.text().replaceAll("(?s)^(.*/|.)|.$", ""));
            } else if (!isField && token.text().equals("require") && !hasLiteralArgument(tokens, i)) {
                addLibraries(module.bundled());
            }
            usesGrin |=
                    !isField && token.text().equals("grin") && tokens.get(i + 1).is(".");
        }
        if (usesGrin) {
            listener.warning(Text.fromBytes(module.path()) + " uses the grin API, which a bundle does not have."
                    + " Use require there, or ship it with grin installer.");
        }
    }

    private static boolean hasLiteralArgument(List<LuaToken> tokens, int call) {
        boolean hasParentheses = tokens.get(call + 1).is("(");
        return tokens.get(hasParentheses ? call + 2 : call + 1).kind() == LuaToken.Kind.STRING
                && (!hasParentheses || tokens.get(call + 3).is(")"));
    }

    /** Adds every file that could be the named module, and returns whether there was one. */
    private boolean addNamed(String name) {
        String path = "/" + GamePath.clean(name.replace('.', '/')).toLowerCase(Locale.ROOT);
        boolean found = false;
        for (BundledPackage bundled : packages) {
            List<String> stems = new ArrayList<>(List.of(path));
            String repo = "/" + bundled.id().name().repo().toLowerCase(Locale.ROOT);
            if ((path + "/").startsWith(repo + "/")) {
                for (String folder : bundled.libraries()) {
                    String below = GamePath.clean(folder + path.substring(repo.length()));
                    stems.add("/" + GamePath.child(PackageTrees.ROOT, below).toLowerCase(Locale.ROOT));
                }
            }
            for (Tree.File file : bundled.files().files()) {
                String fullPath = "/" + PackageTrees.ROOT + "/" + file.path().toLowerCase(Locale.ROOT);
                if (stems.stream().anyMatch(stem -> isModule(fullPath, stem))) {
                    add(new Module(bundled, file));
                    found = true;
                }
            }
        }
        return found;
    }

    private static boolean isModule(String file, String stem) {
        return file.endsWith(stem) || file.endsWith(stem + ".lua") || file.endsWith(stem + "/init.lua");
    }

    private void addLibraries(BundledPackage owner) {
        if (!withDynamicRequires.add(owner.id())) {
            return;
        }
        for (BundledPackage bundled : packages) {
            List<String> folders = new ArrayList<>();
            if (bundled.id().equals(owner.id()) || owner.needs().contains(bundled.id())) {
                folders.addAll(bundled.libraries());
            }
            if (bundled.id().equals(owner.id())
                    && bundled.id().equals(packages.get(0).id())) {
                folders.add(GamePath.parent(program));
            }
            for (Tree.File file : bundled.files().files()) {
                boolean isLua = file.path().endsWith(".lua")
                        || GamePath.name(file.path()).matches("[a-z][^.]*");
                if (isLua && folders.stream().anyMatch(folder -> GamePath.contains(folder, file.path()))) {
                    add(new Module(bundled, file));
                }
            }
        }
    }
}
