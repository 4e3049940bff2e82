package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import grin.core.InstallerOffer;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Options;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code grin install}: installs packages and their dependencies on one computer, or on many computers of a world. */
@Command(
        description = "Install packages and what they need.",
        footer = {
            "  grin install Team-CC-Corp/ClamShell",
            "  grin install Pyroxenium/Basalt@compatible:1.7 --include \"Basalt/**\"",
            "  grin install ./my-package --world ./world --id 0,3,10-19"
        })
final class InstallCommand extends WorldChangeCommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "SPEC",
            description = {
                "user/repo, user/repo/TAG, user/repo@RANGE, user/repo#REF, an address,",
                "./path, pastebin:CODE, gist:ID, git+URL or a name from an index."
            })
    List<String> specs = new ArrayList<>();

    @Mixin
    RequirementOptions options = new RequirementOptions();

    @Mixin
    ProgramOption programs = new ProgramOption();

    @Mixin
    LayoutOptions layout = new LayoutOptions();

    @Override
    boolean acceptFastArguments(List<String> words) {
        return specs.addAll(words);
    }

    /** On a terminal, an install that ends by offering the repository's own installer goes on to ask whether to run it. */
    @Override
    int run() {
        if (!invocation().terminal()
                || specs.size() > 1
                || dryRun
                || noScripts
                || installers.yes
                || world.targetsWorld(this)) {
            return super.run();
        }
        Grin grin = grin();
        Change change;
        try {
            change = change(grin);
        } catch (GrinException e) {
            InstallerLine line = InstallerOffer.lineIn(Main.describe(e, verbose));
            if (line == null) {
                throw e;
            }
            reporter().error(Main.describe(e, verbose));
            return InstallerOptions.confirm(line, this) ? runInstaller(grin, line) : Main.FAILED;
        }
        report(change);
        for (String warning : change.warnings()) {
            InstallerLine line = InstallerOffer.lineIn(warning);
            if (line != null && InstallerOptions.confirm(line, this)) {
                report(grin.undo());
                return runInstaller(grin, line);
            }
        }
        return 0;
    }

    private int runInstaller(Grin grin, InstallerLine line) {
        grin.runInstaller(line, Options.NONE).asked().forEach(installed -> print("Installed " + installed));
        return 0;
    }

    @Override
    Change change(Grin grin) {
        return grin.install(layout.applyTo(options.toRequirements(specs, this), programs.names));
    }
}
