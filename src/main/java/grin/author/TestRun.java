package grin.author;

import grin.computer.ComputerBuilder;
import grin.computer.Pipes;
import grin.computer.SpecResult;
import grin.computer.SpecRunner;
import grin.core.Grin;
import grin.disk.GamePath;
import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Runs a project's spec files, each on a fresh computer so that none can affect another. Paths in the results are
 * relative to the working folder, not to the computer.
 */
@API(status = API.Status.INTERNAL)
public final class TestRun {
    private final Stage stage;
    private final Function<Grin, ComputerBuilder> newBuilder;
    private final Pipes pipes;

    public TestRun(Stage stage, Function<Grin, ComputerBuilder> newBuilder, Pipes pipes) {
        this.stage = stage;
        this.newBuilder = newBuilder;
        this.pipes = pipes;
    }

    /**
     * Runs the tests whose names contain the filter. It is an error if there is none.
     *
     * @param paths spec files and folders of them on the host; none for the whole project
     */
    public List<SpecResult> run(List<Path> paths, String filter, Consumer<SpecResult> onResult) throws IOException {
        List<SpecResult> results = new ArrayList<>();
        for (String file : find(paths)) {
            new SpecRunner(stage.freshComputer(newBuilder).onBoot(SceneLibrary::install), pipes)
                    .only(filter)
                    .requireFrom(Stage.MOUNT)
                    .run(file, result -> {
                        results.add(withWorkspacePaths(result));
                        onResult.accept(withWorkspacePaths(result));
                    });
        }
        if (results.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    filter.isEmpty()
                            ? "There are no tests. Write them with describe and it, in files called *_spec.lua."
                            : "No test has \"" + filter + "\" in its name.");
        }
        return results;
    }

    private Set<String> find(List<Path> paths) {
        Path top = stage.workspace.folder();
        SpecRunner finder = new SpecRunner(stage.computer(newBuilder), pipes);
        Set<String> files = new LinkedHashSet<>();
        for (Path path : paths) {
            if (!path.startsWith(top) || !Files.exists(path)) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        path + " is not in the project. Name a spec file, or a folder of them.");
            }
            files.addAll(finder.find(Stage.MOUNT + "/" + top.relativize(path)));
        }
        if (paths.isEmpty()) {
            files.addAll(finder.find(Stage.MOUNT));
            String output = Stage.MOUNT + "/" + top.relativize(stage.workspace.outputFolder());
            files.removeIf(file -> GamePath.contains(output, file));
        }
        return files;
    }

    private SpecResult withWorkspacePaths(SpecResult result) {
        String export = stage.workspace.export();
        String message = result.message().replaceAll("(?<![\\w/])/" + Stage.MOUNT + "/", "");
        message = message.replaceAll(
                "(" + truncatedPathPattern("/" + stage.root + "/") + ")",
                Matcher.quoteReplacement(export.isEmpty() ? "" : export + "/"));
        return new SpecResult(
                GamePath.relative(Stage.MOUNT, result.file()), result.line(), result.name(), result.status(), message);
    }

    /** Returns a regular expression for a folder as Lua errors show it: whole, or with its start replaced by "...". */
    private static String truncatedPathPattern(String folder) {
        StringBuilder pattern = new StringBuilder(Pattern.quote(folder));
        for (int start = 1; start < folder.length(); start++) {
            pattern.append('|').append(Pattern.quote("..." + folder.substring(start)));
        }
        return pattern.toString();
    }
}
