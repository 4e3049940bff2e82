package grin.kit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs the shell commands of a GitHub Actions workflow, as a runner would. Nothing else in the YAML is interpreted. */
public final class WorkflowSteps {
    private static final String RUN = "- run: ";

    private WorkflowSteps() {}

    /** Returns the workflow's commands, in order. */
    public static List<String> commands(Path workflow) {
        return User.read(workflow)
                .lines()
                .map(String::strip)
                .filter(line -> line.startsWith(RUN))
                .map(line -> line.substring(RUN.length()))
                .toList();
    }

    /** Runs a command in the user's folder, with the user's variables. */
    public static User.Result run(User user, String command) throws IOException, InterruptedException {
        Path errors = user.top.resolve("errors");
        ProcessBuilder builder = user.outside("bash", "-e", "-c", command).redirectError(errors.toFile());
        builder.environment().put("no_proxy", "*");
        Process process = builder.start();
        process.getOutputStream().close();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new User.Result(process.waitFor(), out, User.read(errors));
    }
}
