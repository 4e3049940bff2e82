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

/** The project's folder and its named {@code paths}, which turn what a manifest writes into places on the host. */
final class Folders {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w+)}|\\$([A-Za-z_]\\w*)|\\{([^{}]*)}");
    private static final int LONGEST = 4096;

    final Path root;
    private final Map<String, String> environment;
    private final Map<String, String> written = new LinkedHashMap<>();
    /** Each path with the paths that it names filled in. Its variables are looked up only if it is used. */
    private final Map<String, String> flat = new HashMap<>();

    Folders(Path root, Fields paths, Map<String, String> environment) {
        this.root = root;
        this.environment = environment;
        for (String name : paths.json().names()) {
            String path = paths.required(name).strip();
            written.put(name, path.isEmpty() ? "." : path);
        }
        for (String name : written.keySet()) {
            flatten("{" + name + "}", List.of());
        }
    }

    boolean has(String name) {
        return written.containsKey(name);
    }

    /** Returns the text, or fails if it names a path that there is not. */
    String checked(String text) {
        flatten(text, List.of());
        return text;
    }

    private String flatten(String text, List<String> chain) {
        String whole = REFERENCE.matcher(text).replaceAll(found -> {
            String name = found.group(3);
            return Matcher.quoteReplacement(name == null ? found.group() : named(name, text, chain));
        });
        if (whole.length() > LONGEST) {
            throw GrinException.invalid("\"" + text + "\" comes to more than " + LONGEST + " characters.");
        }
        return whole;
    }

    private String named(String name, String text, List<String> chain) {
        String definition = written.get(name);
        List<String> longer = new ArrayList<>(chain);
        longer.add(name);
        if (definition == null) {
            throw Placeholders.unknown(name, text, written.keySet());
        } else if (chain.contains(name)) {
            throw GrinException.invalid("these refer to each other in a circle: "
                    + String.join(" -> ", longer.subList(chain.indexOf(name), longer.size()))
                    + ". Give one of them a plain folder.");
        }
        String known = flat.get(name);
        if (known == null) {
            known = flatten(definition, longer);
            flat.put(name, known);
        }
        return known;
    }

    /** The absolute place of a path as the manifest writes it. */
    Path locate(String text) {
        String path = flatten(text, List.of()).strip().replace('\\', '/');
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

    /** Where writing to a path would really land, through any links. */
    static Path real(Path path) throws IOException {
        Path existing = path;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return existing.toRealPath().resolve(existing.relativize(path));
    }

    /** A path as messages and patterns have it. */
    String shown(Path path) {
        return path.startsWith(root) ? between(root, path) : path.toString().replace('\\', '/');
    }

    static String between(Path folder, Path file) {
        return folder.relativize(file).toString().replace('\\', '/');
    }
}
