package grin.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells what kind of code a Lua file holds, from the shape of its text. Each answer is a guess that is right for code as
 * people usually write it, and none can fail on any input.
 */
final class CodeTraits {
    /** How much of a file's end is searched for a {@code return} that does not start its line. */
    private static final int TAIL = 80;

    private static final Pattern RETURN_AT_END = Pattern.compile("(?<!\\w)return\\s+([A-Za-z_][\\w.]*)[\\s;]*\\z");
    private static final Pattern RETURNED = Pattern.compile("return[ \\t]*([\\w.:]*)[ \\t]*([({\"']?)");
    private static final Pattern GLOBAL_FUNCTION = Pattern.compile("\\nfunction [\\w.:]+");
    private static final Pattern STATEMENT = Pattern.compile("\\n(\\w+)[\\w.:]* ?([(\"]?)");
    private static final Pattern WORD = Pattern.compile("\\w+");
    private static final List<String> LOADERS = List.of("_G.fs", "_G.loadfile", "_G.dofile", "fs.open", "rednet.run");
    private static final Pattern LISTS_ROOT = Pattern.compile("fs\\.list\\([\"']/?[\"']\\)");

    private static final Pattern DIRECTIVE =
            Pattern.compile("\\n[ \\t]*-- ?[#@](include|require|import|define|ifdef|remove)\\s");
    private static final Pattern STARTUP_CHECK = Pattern.compile("Dir\\([\"']/?startup[\"']");

    private static final Pattern READS_ARGUMENTS = Pattern.compile("\\nlocal \\p{Alnum}+ = \\{ ?\\.\\.\\. ?}");
    private static final List<String> DESKTOP_USAGES =
            List.of("os.getenv(", "os.execute(", "os.tmpname(", "io.popen(", "_G.package.", "term.setGraphicsMode(");

    /** Telling whether a usage is conditional means reading the file again. */
    private static final int MOST_USAGES_TRIED = 5;

    private CodeTraits() {}

    /** Whether the file takes a command line as programs usually do. */
    static boolean readsArguments(String source) {
        return READS_ARGUMENTS.matcher("\n" + source).find();
    }

    /** A part of standard Lua that the game lacks, and that the file uses as soon as it is loaded. */
    static @Nullable String desktopFeature(String source) {
        for (String usage : DESKTOP_USAGES) {
            String code = source.contains(usage) ? CodeScanner.bareCode(source, source.length()) : "";
            int position = code.indexOf(usage);
            for (int tried = 0; position >= 0 && tried < MOST_USAGES_TRIED; tried++) {
                // The position has to lie past the first word, for an "and" before that to count.
                if (!isConditional(code, position + usage.indexOf('.'), true)) {
                    return usage.substring(0, usage.length() - 1);
                }
                position = code.indexOf(usage, position + 1);
            }
        }
        return null;
    }

    /** Whether the file has comments that tell a preprocessor what to put in or take out. */
    static boolean needsPreprocessor(String source) {
        return DIRECTIVE.matcher("\n" + source).find();
    }

    /** Whether the file ends by returning a table, a function or a text, as a module does. */
    static boolean returnsValue(String source) {
        Matcher atEnd = RETURN_AT_END.matcher(source.substring(Math.max(source.length() - TAIL, 0)));
        if (atEnd.find() && !source.startsWith("return")) {
            return isModuleName(atEnd.group(1), source);
        }
        if (source.stripTrailing().endsWith("}")) {
            return true;
        }
        int line = ("\n" + source).lastIndexOf("\nreturn");
        Matcher returned = RETURNED.matcher(source);
        if (line < 0 || !returned.region(line, source.length()).lookingAt()) {
            return false;
        }
        String name = returned.group(1);
        if (returned.group(2).equals("(")) {
            // A program often ends by returning the result of its main function.
            return List.of("", "function", "setmetatable", "require").contains(name);
        }
        if (name.isEmpty()) {
            return !returned.group(2).isEmpty();
        }
        // A file that does nothing but return is no program, whatever it returns.
        return line == 0 || isModuleName(name, source);
    }

    /** Whether a returned name is that of a table or a function, and not a program's exit code. */
    private static boolean isModuleName(String name, String source) {
        for (String usage : List.of(".", ":", "(", "[", " = {", "={", " = function", " = require", " = setmetatable")) {
            if (source.contains(name + usage)) {
                return !List.of("true", "false", "nil", "end", "0", "1").contains(name);
            }
        }
        return false;
    }

    /** Whether the file only defines global functions, as a library for {@code os.loadAPI} does. */
    static boolean onlyDefinesFunctions(String source) {
        // A bundled program has the functions of its modules in strings, and those do not count.
        String text =
                ("\n" + source).contains("\nfunction ") ? "\n" + CodeScanner.bareCode(source, source.length()) : "";
        if (!GLOBAL_FUNCTION.matcher(text).find()) {
            return false;
        }
        for (Matcher statement = STATEMENT.matcher(text); statement.find(); ) {
            if (!statement.group(2).isEmpty()
                    || List.of("while", "repeat", "if").contains(statement.group(1))) {
                return false;
            }
        }
        return true;
    }

    /** Whether the file writes files, and never asks if {@code startup} is a folder, or makes it one. */
    static boolean writesFilesWithoutStartupCheck(String source) {
        return Stream.of("fs.open", "io.open", "fs.copy").anyMatch(source::contains)
                && !STARTUP_CHECK.matcher(source).find();
    }

    /**
     * Whether the code at a position may be skipped, or may fail unnoticed: in an {@code if}, or under {@code pcall}.
     *
     * @param inAnyFunction whether being in a function is enough
     */
    static boolean isConditional(String source, int position, boolean inAnyFunction) {
        String code = CodeScanner.bareCode(source, position);
        int lineStart = code.lastIndexOf('\n');
        // For each block that is open, whether its code is conditional.
        List<Boolean> blocks = new ArrayList<>();
        String previous = "";
        boolean followsOperator = false;
        for (Matcher word = WORD.matcher(code); word.find(); previous = word.group()) {
            switch (word.group()) {
                case "if" -> blocks.add(true);
                case "function" -> blocks.add(inAnyFunction || previous.endsWith("pcall"));
                case "do", "repeat" -> blocks.add(false);
                case "end", "until" -> {
                    if (!blocks.isEmpty()) {
                        blocks.remove(blocks.size() - 1);
                    }
                }
                default -> {}
            }
            followsOperator = (previous.equals("and") || previous.equals("or")) && word.start() > lineStart;
        }
        return followsOperator || blocks.contains(true);
    }

    /** Whether the file puts its own file system, loader or top-level loop in place of the computer's, as an operating system does. */
    static boolean replacesLoaders(String source) {
        // Nothing runs after such a line, which is how authors switch off the rest of a file.
        int end = source.indexOf("\ndo return end");
        String live = end < 0 ? source : source.substring(0, end);
        for (String loader : LOADERS) {
            if (live.contains("function " + loader + "(") || live.contains(loader + " = ")) {
                return true;
            }
        }
        return false;
    }

    /** Whether the file goes through the top of the disk and deletes things. */
    static boolean clearsDisk(String source) {
        return source.contains("fs.delete") && LISTS_ROOT.matcher(source).find();
    }
}
