package grin.cli;

import grin.core.Grin;
import grin.lua.LuaCommand;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * Runs a command that one of the user's Lua extensions registered. Grin's own options must come first; everything from
 * the first other argument on goes to the extension.
 */
@Command(description = "A command of an extension.")
final class ExtensionCommand extends Subcommand {
    @Parameters(paramLabel = "ARGS", description = "Passed to the extension.")
    List<String> arguments = new ArrayList<>();

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    QuotaOption quota = new QuotaOption();

    private final LuaCommand command;

    ExtensionCommand(LuaCommand command) {
        this.command = command;
    }

    @Override
    boolean passesArgumentsOn() {
        return true;
    }

    CommandLine parser() {
        CommandLine parser = Commands.parser(this).setUnmatchedOptionsArePositionalParams(true);
        parser.getCommandSpec()
                .usageMessage()
                .description(escapeFormat(command.description()), escapeFormat("From " + command.file()))
                .footer("  grin " + command.name() + " --computer ./computer [ARGS]");
        return parser;
    }

    /** Escapes a description, which picocli treats as a format string. */
    private static String escapeFormat(String text) {
        return Text.printable(text).replace("%", "%%");
    }

    @Override
    int run() {
        Grin grin = quota.applyTo(network.applyTo(setup())).build();
        grin.recover();
        return ComputerOptions.run(command.computer(grin), command.job(arguments), true, this);
    }
}
