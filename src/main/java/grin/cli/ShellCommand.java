package grin.cli;

import grin.computer.Job;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code grin shell}: boots an emulated computer and runs its shell until the user leaves it or the input ends. */
@Command(
        description = {"Open the computer's shell.", "Type exit to leave it. Piped input is read as lines."},
        footer = {"  grin shell", "  echo 'grin-get list' | grin shell"})
final class ShellCommand extends Subcommand {
    @Mixin
    ComputerOptions options = new ComputerOptions();

    @Override
    int run() {
        return options.run(options.grin(setup()), Job.shell(), this);
    }
}
