package grin.loose;

import grin.core.Setting;
import grin.model.Fields;
import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Resolves the paths in a project's manifest to host paths. It expands {@code {name}} from the manifest's {@code
 * paths}, environment variables and a leading {@code ~}. Unknown names, cycles and the token's variable are errors.
 */
final class ProjectPaths {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w+)}|\\$([A-Za-z_]\\w*)|\\{([^{}]*)}");
    private static final int MAX_PATH_LENGTH = 4096;

    final Path root;
    private final Map<String, String> environment;
    private final Map<String, String> definitions = new LinkedHashMap<>();
    /** Each named path with the names in it expanded. Environment variables are looked up only when it is used. */
    private final Map<String, String> expanded = new HashMap<>();

    ProjectPaths(Path root, Fields paths, Map<String, String> environment) {
        this.root = root;
        this.environment = environment;
        for (String name : paths.json().names()) {
            String path = paths.required(name).strip();
            definitions.put(name, path.isEmpty() ? "." : path);
        }
        for (String name : definitions.keySet()) {
            expandNames("{" + name + "}", List.of());
        }
    }

    boolean has(String name) {
        return definitions.containsKey(name);
    }

    /** Returns the text unchanged, or fails if it uses a name that is not defined. */
    String checked(String text) {
        expandNames(text, List.of());
        return text;
    }

    private String expandNames(String text, List<String> chain) {
        String result = REFERENCE.matcher(text).replaceAll(found -> {
            String name = found.group(3);
            return Matcher.quoteReplacement(name == null ? found.group() : expandName(name, text, chain));
        });
        if (result.length() > MAX_PATH_LENGTH) {
            throw GrinException.invalid("\"" + text + "\" comes to more than " + MAX_PATH_LENGTH + " characters.");
        }
        return result;
    }

    private String expandName(String name, String text, List<String> chain) {
        String definition = definitions.get(name);
        List<String> longer = new ArrayList<>(chain);
        longer.add(name);
        if (definition == null) {
            throw Placeholders.unknown(name, text, definitions.keySet());
        } else if (chain.contains(name)) {
            throw GrinException.invalid("these refer to each other in a circle: "
                    + String.join(" -> ", longer.subList(chain.indexOf(name), longer.size()))
                    + ". Give one of them a plain folder.");
        }
        String known = expanded.get(name);
        if (known == null) {
            known = expandNames(definition, longer);
            expanded.put(name, known);
        }
        return known;
    }

    /** Resolves a path from the manifest to an absolute host path. */
    Path resolvePath(String text) {
        String path = expandNames(text, List.of()).strip().replace('\\', '/');
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        boolean atHome = (path + "/").startsWith("~/");
        String rest = REFERENCE
                .matcher(atHome ? path.substring(1) : path)
                .replaceAll(found -> Matcher.quoteReplacement(
                        variable(found.group(1) != null ? found.group(1) : found.group(2), text)));
        return child(root, atHome ? home + rest : rest);
    }

    private String variable(String name, String text) {
        if (name.equalsIgnoreCase(Setting.GITHUB_TOKEN.variable)) {
            throw new GrinException(GrinException.Kind.REFUSED, "\"" + text + "\" would put your token in a path.");
        }
        String value = environment.getOrDefault(name, "");
        if (value.isEmpty()) {
            throw GrinException.invalid(
                    "\"" + text + "\" needs the environment variable " + name + ", which is not set.");
        }
        return value;
    }

    static Path child(Path folder, String path) {
        try {
            return folder.resolve(path).normalize();
        } catch (InvalidPathException e) {
            throw GrinException.invalid("\"" + path + "\" cannot be a path here: " + e.getReason()
                    + ". If it has accents, run Grin in a UTF-8 locale.");
        }
    }

    /** Resolves the symbolic links in a path, which need not exist yet. */
    static Path realPath(Path path) throws IOException {
        Path existing = path;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return existing.toRealPath().resolve(existing.relativize(path));
    }

    /**
     * Returns a path as messages and patterns use it: with forward slashes, and relative if it is inside the project.
     */
    String displayPath(Path path) {
        return path.startsWith(root)
                ? relativePath(root, path)
                : path.toString().replace('\\', '/');
    }

    static String relativePath(Path folder, Path file) {
        return folder.relativize(file).toString().replace('\\', '/');
    }
}
