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

/** A command that an extension registers. Grin's own options go before its arguments. */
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
                .description(literal(command.description()), literal("From " + command.file()))
                .footer("  grin " + command.name() + " --computer ./computer [ARGS]");
        return parser;
    }

    /** Picocli takes a description as a format. */
    private static String literal(String text) {
        return Text.printable(text).replace("%", "%%");
    }

    @Override
    int run() {
        Grin grin = quota.applyTo(network.applyTo(setup())).build();
        grin.recover();
        return ComputerOptions.run(command.computer(grin), command.job(arguments), true, this);
    }
}
