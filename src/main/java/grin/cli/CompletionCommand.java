package grin.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;

/**
 * {@code grin completion}: prints a completion script for bash or zsh. The script is generated from the commands' own
 * parsers, so it always has every command and option.
 */
@Command(
        description = "Print the script that completes commands and options in bash or zsh.",
        footer = {
            "  eval \"$(grin completion bash)\"",
            "  grin completion bash > ~/.local/share/bash-completion/completions/grin",
            "  grin completion zsh > \"${fpath[1]}/_grin\""
        })
final class CompletionCommand extends Subcommand {
    /** Where there are no words to offer, {@code -o default} falls back on file names. */
    private static final String BASH = """
            _grin() {
                local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
                local command= options= valued= words= i
                for ((i = 1; i < COMP_CWORD; i++)); do
                    case ${COMP_WORDS[i]} in
                        --computer) [[ ${COMP_WORDS[++i]} == = ]] && ((i++)) ;;
                        -* | help) ;;
                        *) command=${COMP_WORDS[i]}; break ;;
                    esac
                done
                case $command in
                    '') options='--computer --help --version' valued=--computer words='@NAMES@' ;;
            @CASES@
                esac
                COMPREPLY=()
                if [[ $previous == = || " $valued " == *" $previous "* ]]; then
                    return
                elif [[ $current == -* ]]; then
                    COMPREPLY=($(compgen -W "$options" -- "$current"))
                elif [[ -z $command ]] || ((i + 1 == COMP_CWORD)); then
                    COMPREPLY=($(compgen -W "$words" -- "$current"))
                fi
            }
            complete -o default -F _grin grin""";

    /** The zsh script works both as a file on {@code fpath} and when it is sourced. */
    private static final String ZSH = """
            #compdef grin
            _grin() {
                local context state state_descr line
                local -A opt_args
                local -a grin_commands=(
            @NAMES@
                )
                _arguments -A '-*' '--computer=[The folder of the computer.]:DIR:_files' '--help[List the commands.]' \\
                    '--version[Show the version.]' '1: :->command' '*:: :->arguments' && return
                [[ $state == command ]] && { _describe command grin_commands; return }
                case $words[1] in
                    help) _describe command grin_commands ;;
            @CASES@
                esac
            }
            if [[ $funcstack[1] == _grin ]]; then
                _grin "$@"
            else
                (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
                compdef _grin grin
            fi""";

    @Parameters(paramLabel = "bash|zsh", description = "The shell.")
    String shell = "";

    @Override
    int run() {
        if (!shell.equals("bash") && !shell.equals("zsh")) {
            throw new UsageException("Write bash or zsh, not \"" + shell + "\".");
        }
        boolean bash = shell.equals("bash");
        List<String> names = new ArrayList<>();
        List<String> cases = new ArrayList<>();
        for (String name : Commands.names()) {
            Subcommand command = Objects.requireNonNull(Commands.named(name));
            CommandSpec spec = Commands.parser(command).getCommandSpec();
            names.add(bash ? name : "        " + quoted(name + ":" + command.summary()));
            cases.add("        " + name + ") " + (bash ? forBash(spec) : forZsh(spec)) + " ;;");
        }
        print((bash ? BASH : ZSH)
                .replace("@NAMES@", String.join(bash ? " " : "\n", names))
                .replace("@CASES@", String.join("\n", cases)));
        return 0;
    }

    private static String forBash(CommandSpec command) {
        List<String> options = new ArrayList<>();
        List<String> optionsWithValue = new ArrayList<>();
        for (OptionSpec option : visibleOptions(command)) {
            options.addAll(List.of(option.names()));
            optionsWithValue.addAll(takesValue(option) ? List.of(option.names()) : List.of());
        }
        return "options=" + quoted(String.join(" ", options)) + " valued=" + quoted(String.join(" ", optionsWithValue))
                + " words=" + quoted(firstArgumentChoices(command));
    }

    private static String forZsh(CommandSpec command) {
        List<String> parts = new ArrayList<>(List.of("_arguments"));
        for (OptionSpec option : visibleOptions(command)) {
            String help = "[" + String.join(" ", option.description()).replaceAll("[\\[\\]\\\\]", "\\\\$0") + "]";
            String value = ":" + option.paramLabel().replace(":", "\\:") + ":_files";
            for (String name : option.names()) {
                parts.add(quoted(
                        (option.isMultiValue() ? "*" : "") + name + (takesValue(option) ? "=" + help + value : help)));
            }
        }
        if (!firstArgumentChoices(command).isEmpty()) {
            parts.add(quoted("1: :(" + firstArgumentChoices(command) + ")"));
        }
        parts.add(quoted("*: :_files"));
        return String.join(" \\\n            ", parts);
    }

    private static List<OptionSpec> visibleOptions(CommandSpec command) {
        return command.options().stream().filter(option -> !option.hidden()).toList();
    }

    private static boolean takesValue(ArgSpec option) {
        return option.arity().min() > 0;
    }

    /** Returns the choices for the first argument, if its label lists them as in {@code dir|list|clean}. */
    private static String firstArgumentChoices(CommandSpec command) {
        String label = command.positionalParameters().isEmpty()
                ? ""
                : command.positionalParameters().get(0).paramLabel();
        return label.matches("[a-z-]+(\\|[a-z-]+)+") ? label.replace('|', ' ') : "";
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
