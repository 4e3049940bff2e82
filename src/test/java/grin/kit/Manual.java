package grin.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Follows a page of the docs as its reader would.
 *
 * <p>A fenced block whose info string has {@code file=PATH} is saved in the working folder, or with {@code $GRIN_HOME/}
 * in front, in Grin's home. In a {@code console} block, each line after a {@code $} is run: {@code grin}, {@code cd},
 * {@code mkdir} or {@code cat}. The lines below it must be among what it prints, in order; {@code ...} stands for any
 * text. A command must succeed, unless the page shows it printing an {@code error:} or a traceback.
 *
 * <p>In a {@code text in-game} block, each line after a {@code >} is typed at the prompt of a stock computer, whose disk is
 * the user's default computer. The whole block must be among what the screen shows, and nothing may print an error.
 */
public final class Manual {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(#.*)|(\\S+)");

    private final User user;
    private int commands;

    private Manual(User user) {
        this.user = user;
    }

    /** Follows the page, with {@code localise} applied to its text first, as to put a loopback address for a public one. */
    public static void follow(String page, User user, UnaryOperator<String> localise) {
        Manual manual = new Manual(user);
        Iterator<String> lines =
                localise.apply(User.read(Path.of(page))).lines().iterator();
        while (lines.hasNext()) {
            String line = lines.next();
            if (line.startsWith("```")) {
                List<String> block = new ArrayList<>();
                for (String inside = lines.next(); !inside.startsWith("```"); inside = lines.next()) {
                    block.add(inside);
                }
                manual.block(line.substring(3), block);
            }
        }
        assertThat(manual.commands).as("commands on " + page).isPositive();
    }

    private void block(String info, List<String> lines) {
        if (info.contains("file=")) {
            String path = info.substring(info.indexOf("file=") + "file=".length());
            user.has(path.replace("$GRIN_HOME", user.home.toString()), String.join("\n", lines) + "\n");
        }
        if (info.equals("text in-game")) {
            checkInGame(lines);
        }
        for (int start = 0; info.equals("console") && start < lines.size(); ) {
            int end = start + 1;
            while (end < lines.size() && !lines.get(end).startsWith("$ ")) {
                end++;
            }
            check(lines.get(start).substring(2), lines.subList(start + 1, end));
            start = end;
        }
    }

    private void check(String command, List<String> shown) {
        commands++;
        User.Result result = run(words(command));
        String printed = result.err() + result.out();
        boolean fails = shown.stream().anyMatch(line -> line.startsWith("error:") || line.equals("stack traceback:"));
        assertThat(result.code() != 0).as("failure of %s%n%s", command, printed).isEqualTo(fails);
        checkPrinted(command, shown, printed);
    }

    private void checkInGame(List<String> shown) {
        commands++;
        if (!Files.exists(user.computer.resolve(".settings"))) {
            String settings =
                    "{ ['grin.github_api'] = '%s', ['grin.github_web'] = '%2$s', ['grin.pastebin'] = '%2$s' }";
            User.write(user.computer, ".settings", settings.formatted(user.github.api.url(), user.github.web.url()));
        }
        String typed = shown.stream()
                .filter(line -> line.startsWith("> "))
                .map(line -> line.substring(2) + "\n")
                .collect(Collectors.joining());
        User.Result result = user.typing(typed, "shell", "--stock", "--timeout", "120", "--allow-host", "127.0.0.1");
        assertThat(result.err()).as("errors of%n%s", typed).isEmpty();
        checkPrinted(typed, shown, result.out());
    }

    private static void checkPrinted(String command, List<String> shown, String printed) {
        Iterator<String> lines = printed.lines().iterator();
        for (String expected : shown) {
            Pattern pattern = Pattern.compile(Pattern.quote(expected.strip()).replace("...", "\\E.*\\Q"));
            boolean found = expected.isBlank() || expected.strip().equals("...");
            while (!found && lines.hasNext()) {
                found = pattern.matcher(lines.next().strip()).matches();
            }
            assertThat(found)
                    .as("%s should print%n%s%nbut printed%n%s", command, expected, printed)
                    .isTrue();
        }
    }

    private User.Result run(List<String> words) {
        String text = "";
        switch (words.get(0)) {
            case "grin", "./grin" -> {
                return user.tries(words.subList(1, words.size()).toArray(String[]::new));
            }
            case "cd" -> user.folder = user.folder.resolve(words.get(1)).normalize();
            case "mkdir" ->
                assertThat(user.folder
                                .resolve(words.get(words.size() - 1))
                                .toFile()
                                .mkdirs())
                        .isTrue();
            case "cat" -> text = User.read(user.folder.resolve(words.get(1)));
            default -> throw new AssertionError("A test cannot run " + words + ". Put it in an sh block.");
        }
        return new User.Result(0, text, "");
    }

    private static List<String> words(String command) {
        List<String> words = new ArrayList<>();
        for (Matcher word = WORD.matcher(command); word.find() && word.group(3) == null; ) {
            words.add(word.group(1) != null ? word.group(1) : word.group(2) != null ? word.group(2) : word.group(4));
        }
        return words;
    }
}
