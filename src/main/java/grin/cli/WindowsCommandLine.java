package grin.cli;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.PatternSyntaxException;

/**
 * Splits a Windows command line into arguments. It follows the rules of Windows programs for quotes and backslashes, and
 * expands wildcards as java.exe does, except where Grin itself expects a glob.
 */
final class WindowsCommandLine {
    /** The flags whose value is matched against a package's files, and not against those of the working folder. */
    static final Set<String> GLOB_FLAGS = Set.of("--asset", "--include", "--ignore", "--keep");

    /** One argument without its quotes, and whether it has a wildcard that stood outside them. */
    private record Word(String text, boolean hasWildcard) {}

    private WindowsCommandLine() {}

    static List<String> arguments(String line, Path workingFolder) {
        List<String> arguments = new ArrayList<>();
        String previous = "";
        for (Word word : split(line)) {
            String text = word.text();
            int equals = text.indexOf('=');
            if (GLOB_FLAGS.contains(previous)) {
                arguments.add(withoutSingleQuotes(text));
            } else if (equals > 0 && GLOB_FLAGS.contains(text.substring(0, equals))) {
                arguments.add(text.substring(0, equals + 1) + withoutSingleQuotes(text.substring(equals + 1)));
            } else {
                List<String> files = word.hasWildcard() ? filesMatching(text, workingFolder) : List.of();
                arguments.addAll(files.isEmpty() ? List.of(text) : files);
            }
            previous = text;
        }
        return arguments;
    }

    /** Examples written for Unix put a glob in single quotes, which cmd.exe passes on. */
    private static String withoutSingleQuotes(String glob) {
        return glob.length() > 2 && glob.startsWith("'") && glob.endsWith("'")
                ? glob.substring(1, glob.length() - 1)
                : glob;
    }

    private static List<Word> split(String line) {
        List<Word> words = new ArrayList<>();
        int at = 0;
        while (at < line.length()) {
            at = isBlank(line.charAt(at)) ? at + 1 : readWord(line, at, words);
        }
        return words;
    }

    /** Adds the word that begins at {@code start}, and returns where it ends. */
    private static int readWord(String line, int start, List<Word> words) {
        StringBuilder text = new StringBuilder();
        boolean inQuotes = false;
        boolean hasWildcard = false;
        int backslashes = 0;
        int at = start;
        for (; at < line.length() && (inQuotes || !isBlank(line.charAt(at))); at++) {
            char c = line.charAt(at);
            if (c == '"') {
                // Before a quote, each pair of backslashes stands for one, and an odd one makes the quote a character.
                text.setLength(text.length() - (backslashes + 1) / 2);
                if (backslashes % 2 == 1) {
                    text.append(c);
                } else if (inQuotes && line.startsWith("\"", at + 1)) {
                    text.append(c);
                    at++;
                } else {
                    inQuotes = !inQuotes;
                }
            } else {
                hasWildcard |= !inQuotes && (c == '*' || c == '?');
                text.append(c);
            }
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }
        words.add(new Word(text.toString(), hasWildcard));
        return at;
    }

    private static boolean isBlank(char c) {
        return c == ' ' || c == '\t';
    }

    /** Only the last name of a path may have wildcards. */
    private static List<String> filesMatching(String pattern, Path workingFolder) {
        String folder = pattern.substring(0, Math.max(pattern.lastIndexOf('/'), pattern.lastIndexOf('\\')) + 1);
        List<String> paths = new ArrayList<>();
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(workingFolder.resolve(folder), pattern.substring(folder.length()))) {
            for (Path file : files) {
                paths.add(folder + file.getFileName());
            }
        } catch (IOException | InvalidPathException | PatternSyntaxException notAPath) {
            return List.of();
        }
        Collections.sort(paths);
        return paths;
    }
}
