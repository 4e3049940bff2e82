package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.core.CommandWords;
import grin.core.Key;
import grin.core.Setting;
import grin.model.GrinException;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code grin config guide}: asks for the settings that a new user is most likely to need. Each answer is stored as it
 * is given, and an empty answer keeps the current value.
 */
final class ConfigWizard {
    private record Question(Setting setting, String background, String prompt) {}

    private static final List<Question> QUESTIONS = List.of(
            new Question(
                    Setting.GITHUB_TOKEN,
                    "GitHub answers 60 requests an hour without a token. Make one at github.com/settings/tokens;\n"
                            + "for public repositories it needs no permissions.",
                    "Token"),
            new Question(
                    Setting.QUOTA,
                    "Grin installs only what fits on a computer's disk. A server sets that as computer_space_limit.",
                    "Bytes, or none"),
            new Question(
                    Setting.SERVERS,
                    "Mirrors and static servers are asked before a package's own source.",
                    "Addresses or folders"),
            new Question(Setting.INDEXES, "Indexes give packages short names. One is built in.", "Further indexes"));

    private final ConfigCommand command;
    private final BufferedReader input;

    ConfigWizard(ConfigCommand command) {
        this.command = command;
        this.input =
                new BufferedReader(new InputStreamReader(command.invocation().in(), UTF_8));
    }

    void run() {
        command.reporter().note("Press Enter to keep the value in brackets.");
        for (Question question : QUESTIONS) {
            if (!askAndStore(question)) {
                break;
            }
        }
        command.print("Done. grin config list shows every setting.");
    }

    /** Asks until the answer is valid or empty. Returns false if the input ends first. */
    private boolean askAndStore(Question question) {
        Key key = Key.of(question.setting());
        Setting.Type type = question.setting().type;
        String current = ConfigCommand.text(command.config().shown(key), " ");
        command.reporter().note("\n" + question.background());
        while (true) {
            String answer = ask(
                    question.prompt() + " [" + (current.isEmpty() ? "not set" : current) + "]: ",
                    type == Setting.Type.SECRET);
            if (answer == null || answer.isBlank()) {
                return answer != null;
            }
            try {
                command.store(key, type == Setting.Type.LIST ? CommandWords.split(answer) : List.of(answer));
                return true;
            } catch (GrinException e) {
                // Without a terminal the input is a script, and asking again would use its next line for the wrong
                // question.
                if (e.kind() != GrinException.Kind.INVALID_INPUT
                        || !command.invocation().terminal()) {
                    throw e;
                }
                command.reporter().error(e.getMessage());
            }
        }
    }

    /** Prompts for one line, and returns null at the end of the input. A secret is not echoed. */
    @Nullable
    @SuppressWarnings("SystemConsoleNull")
    String ask(String prompt, boolean secret) {
        Invocation invocation = command.invocation();
        Console console = invocation.terminal() ? System.console() : null;
        if (console != null && secret) {
            char[] typed = console.readPassword("%s", prompt);
            return typed == null ? null : new String(typed);
        } else if (console != null) {
            return console.readLine("%s", prompt);
        }
        invocation.err().println(prompt.stripTrailing());
        try {
            String line = input.readLine();
            return line == null ? null : line.replace("\uFEFF", "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
