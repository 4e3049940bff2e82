package grin.cli;

import grin.core.Change;
import grin.core.Grin;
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
            "  grin install 'Pyroxenium/Basalt@^1.7' --include 'Basalt/**'",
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

    @Override
    Change change(Grin grin) {
        return grin.install(layout.applyTo(options.toRequirements(specs, this), programs.names));
    }
}
