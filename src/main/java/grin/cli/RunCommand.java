package grin.cli;

import grin.computer.Job;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code grin run}: boots an emulated computer, runs one program, and fails if the program does. */
@Command(
        description = {"Run a program on the computer.", "Grin's own options go before the program."},
        footer = {"  grin run clam echo hello", "  grin run --computer . --stock --timeout 10 main.lua"})
final class RunCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "PROGRAM", description = "Found as the computer's shell would find it.")
    String program = "";

    @Parameters(index = "1..*", paramLabel = "ARGS", description = "Its arguments.")
    List<String> arguments = new ArrayList<>();

    @Mixin
    ComputerOptions options = new ComputerOptions();

    @Override
    boolean passesArgumentsOn() {
        return true;
    }

    @Override
    boolean acceptFastArguments(List<String> words) {
        if (!words.isEmpty()) {
            program = words.get(0);
            arguments.addAll(words.subList(1, words.size()));
        }
        return !words.isEmpty();
    }

    @Override
    int run() {
        return options.run(options.grin(setup()), Job.program(program, arguments), this);
    }
}
