package grin.cli;

import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Describes the command line as lines of text: one for each name of a command, and one for each spelling of a flag. */
public final class CommandListing {
    private CommandListing() {}

    public static SortedSet<String> lines() {
        SortedSet<String> lines = new TreeSet<>();
        for (String name : Commands.names()) {
            CommandLine parser = Commands.parser(Objects.requireNonNull(Commands.named(name)));
            add("grin " + name, parser.getCommandSpec(), lines);
        }
        return lines;
    }

    private static void add(String command, CommandSpec spec, SortedSet<String> lines) {
        lines.add(command);
        for (OptionSpec option : spec.options()) {
            for (String flag : option.names()) {
                lines.add(command + " " + flag + " takes " + option.arity());
                if (option.isMultiValue()) {
                    lines.add(command + " " + flag + " repeats");
                }
            }
        }
        spec.subcommands().forEach((name, parser) -> add(command + " " + name, parser.getCommandSpec(), lines));
    }
}
