package grin.cli;

import picocli.CommandLine.Command;

/** {@code grin pastebin}: makes a package of a README's {@code pastebin} line. */
@Command(
        description = {
            "Run a pastebin line, and track what it installs.",
            "Grin's own options go straight after pastebin.",
            "An installer may ask questions, so --world, --id and --all are refused."
        },
        footer = {"  grin pastebin run AbCd1234", "  grin pastebin --name ann/app get AbCd1234 app"})
final class PastebinCommand extends InstallerLineCommand {
    @Override
    String program() {
        return "pastebin";
    }
}
