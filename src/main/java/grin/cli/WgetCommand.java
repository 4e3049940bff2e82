package grin.cli;

import picocli.CommandLine.Command;

/** {@code grin wget}: makes a package of a README's {@code wget} line. */
@Command(
        description = {
            "Run a wget line, and track what it installs.",
            "Grin's own options go straight after wget.",
            "An installer may ask questions, so --world, --id and --all are refused."
        },
        footer = {
            "  grin wget run https://example.com/install.lua",
            "  grin wget --name ann/app https://example.com/app.lua app"
        })
final class WgetCommand extends InstallerLineCommand {
    @Override
    String program() {
        return "wget";
    }
}
