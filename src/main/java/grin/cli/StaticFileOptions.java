package grin.cli;

import grin.archive.Format;
import grin.archive.Tree;
import grin.core.Setting;
import grin.core.Setup;
import grin.disk.WriteFailures;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.source.Sources;
import grin.source.StaticSource;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags and the work of {@code grin get name@version}, which saves one file from a static server into a folder, or
 * deletes it again. It reads the {@code picl.conf} of the picl package manager. A file is saved whole or not at all.
 */
final class StaticFileOptions {
    @Option(
            names = {"-u", "--url"},
            paramLabel = "BASE",
            order = 40,
            description = "The static server of a name@version.")
    @Nullable
    String url;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            order = 41,
            description = "The folder for its file. Default: ./libs.")
    @Nullable
    String output;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            order = 42,
            description = "A file with url and output_folder. Default: ./picl.conf.")
    @Nullable
    String config;

    @Option(names = "--remove", order = 43, description = "Delete that file instead.")
    boolean remove;

    boolean anyGiven() {
        return url != null || output != null || config != null || remove;
    }

    void run(Requirement requirement, Setup setup, boolean dryRun, Subcommand command) throws IOException {
        Map<String, String> settings = settings(command);
        String folder = Objects.requireNonNullElse(output, settings.getOrDefault("output_folder", "./libs"));
        if (remove) {
            remove(requirement.spec(), command.path(folder), dryRun, command);
            return;
        }
        String base = url != null ? url : settings.get("url");
        if (base != null) {
            String server = base.contains("://") ? base : command.path(base).toString();
            setup.config(command.config().with(Setting.SERVERS, Json.array(List.of(server))));
        } else if (command.config().list(Setting.SERVERS).isEmpty()) {
            throw GrinException.invalid(
                    requirement + ": no server is known. Give --url BASE, or put url:BASE in picl.conf."
                            + " To unpack a package from an index, name a folder after it.");
        }
        try (Sources sources = setup.openSources()) {
            Tree.File file = sources.staticFile(requirement);
            Path target = command.path(folder).resolve(file.path());
            if (!dryRun) {
                save(file, target);
            }
            command.print((dryRun ? "Would save " : "Saved ") + target);
        } catch (GrinException e) {
            throw e.about(requirement);
        }
    }

    private Map<String, String> settings(Subcommand command) throws IOException {
        Path file = command.path(Objects.requireNonNullElse(config, "picl.conf"));
        if (Files.isRegularFile(file)) {
            byte[] bytes = Files.readAllBytes(file);
            if (Text.isGuessed(bytes)) {
                command.reporter().warning(Text.notUtf8(file));
            }
            return StaticSource.settings(Text.decode(bytes));
        }
        if (config != null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "There is no file " + file + ". Check --config.");
        }
        return Map.of();
    }

    private static void save(Tree.File file, Path target) throws IOException {
        Path partial = target.resolveSibling(file.path() + ".part");
        if (!Files.isDirectory(target.resolveSibling(""))) {
            Files.createDirectories(target.resolveSibling(""));
        }
        try {
            try (OutputStream out = Files.newOutputStream(partial)) {
                file.copyTo(out);
            }
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw WriteFailures.naming(target, e);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static void remove(Spec spec, Path folder, boolean dryRun, Subcommand command) throws IOException {
        List<Path> found = List.of();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                found = files.filter(file ->
                                Files.isRegularFile(file) && matchesSpec(spec, String.valueOf(file.getFileName())))
                        .sorted()
                        .toList();
            }
        }
        if (found.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND, spec + " is not in " + folder + ". Check the version and --output.");
        }
        for (Path file : found) {
            if (!dryRun) {
                Files.delete(file);
            }
            command.print((dryRun ? "Would remove " : "Removed ") + file);
        }
    }

    /**
     * Whether a file is the spec's, with or without an extension. Digits after the last dot belong to the version, so
     * {@code a@1.2} does not match {@code a@1.2.3}.
     */
    private static boolean matchesSpec(Spec spec, String file) {
        return file.equals(spec.toString())
                || (Format.stem(file).equals(spec.toString()) && !file.matches(".*\\.\\d+(-.*)?"));
    }
}
