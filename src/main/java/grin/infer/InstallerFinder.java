package grin.infer;

import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the installer that a repository's authors offer: a script at its top, or a {@code wget} or {@code pastebin} line
 * in its README. A line is given only if none of its characters means anything to a shell.
 */
final class InstallerFinder {
    private static final int LONGEST_LINE = 400;
    private static final String PLAIN_WORD = "[\\w./:@+=,%~-]+";

    private InstallerFinder() {}

    /** The script at the top that downloads the rest. One that only copies files is of no use without them. */
    static @Nullable String script(PackageCode code) {
        String best = null;
        for (String path : code.codeIn("")) {
            if (installs(path)
                    && code.isInstaller(path)
                    && path.matches(PLAIN_WORD)
                    && (code.source(path).contains("http") || code.source(path).contains("pastebin"))
                    && (best == null || path.length() < best.length())) {
                best = path;
            }
        }
        return best;
    }

    private static boolean installs(String path) {
        String name = FileNames.lower(FileNames.command(path));
        return (name.contains("install") || name.contains("setup")) && !name.contains("uninstall");
    }

    /** The README's lines, in order. */
    static List<String> readmeLines(PackageCode code) {
        List<String> lines = new ArrayList<>();
        for (String path : code.paths()) {
            if (FileNames.lower(path).matches("readme[^/]*")) {
                for (String text :
                        Text.split(code.source(path).replace('`', '\n').replace('<', '\n'), '\n')) {
                    String line = text.length() > LONGEST_LINE ? null : lineIn(text);
                    if (line != null) {
                        lines.add(line);
                    }
                }
            }
        }
        return lines;
    }

    /** The text is a line of the README, or what stands between backticks or HTML tags in one. */
    private static @Nullable String lineIn(String text) {
        List<String> words = Text.split(text.replaceAll("[\\s>$*\"]", " "), ' ');
        int start = words.contains("wget") ? words.indexOf("wget") : words.indexOf("pastebin");
        if (start < 0) {
            return null;
        }
        boolean isPaste = words.get(start).equals("pastebin");
        List<String> rest = new ArrayList<>(words.subList(start + 1, words.size()));
        String verb = !rest.isEmpty() && (isPaste || rest.get(0).equals("run")) ? rest.remove(0) : "get";
        String address = rest.isEmpty() ? "" : rest.remove(0).replaceFirst("[.,]$", "");
        boolean isLuaAddress = address.matches("https?://" + PLAIN_WORD)
                && !FileNames.command(address).contains(".");
        if (!(isPaste ? address.matches("[A-Za-z0-9]{8}") : isLuaAddress)) {
            return null;
        }
        String run = words.get(start) + " run " + address;
        if (verb.equals("run")) {
            // Inside a sentence, what follows the address is the rest of the sentence.
            boolean hasArguments = start == 0 && rest.stream().allMatch(word -> word.matches(PLAIN_WORD));
            return hasArguments && !rest.isEmpty() ? run + " " + String.join(" ", rest) : run;
        }
        String file = rest.isEmpty() || !rest.get(0).matches(PLAIN_WORD) ? null : rest.get(0);
        if (!verb.equals("get") || (isPaste && file == null)) {
            return null;
        }
        // A README that has an installer saved has it run next.
        if (installs(file != null ? file : address)) {
            return run;
        }
        return (isPaste ? "pastebin get " : "wget ") + address + (file == null ? "" : " " + file);
    }
}
