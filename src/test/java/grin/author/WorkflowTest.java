package grin.author;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import grin.cli.Main;
import grin.core.Config;
import grin.core.Grin;
import grin.kit.Repository;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.kit.WorkflowSteps;
import grin.model.PackageName;
import grin.model.Sha256;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The workflow that {@code grin init} writes, with its commands run against the stand-in GitHub. */
class WorkflowTest {
    private static final PackageName HOME = PackageName.parse("bo/home");

    @AutoClose
    private final User user = new User();

    private String init(PackageName home) throws IOException {
        List<String> lines = new ArrayList<>();
        new Scaffold(user.folder, Config.load(user.environment))
                .write(new Scaffold.Answers("ann/app", "1.0", "${{ secrets.X }}"), home, lines::add);
        return String.join("\n", lines);
    }

    /** A jar that runs the classes under test. */
    private static byte[] jar() throws IOException {
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        attributes.put(
                Attributes.Name.CLASS_PATH,
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new JarOutputStream(bytes, manifest).close();
        return bytes.toByteArray();
    }

    @Test
    void withNoHomeRepositoryThereIsNoWorkflowUntilAGrinWithOneIsRun() throws IOException {
        assertThat(init(null)).contains("no GitHub workflow", "grin.repository", "grin init again");
        assertThat(user.folder.resolve(".github")).doesNotExist();

        assertThat(init(HOME)).contains("Wrote " + Workflow.FILE).doesNotContain("no GitHub workflow");
        assertThat(User.files(user.folder.resolve(".github")).toString())
                .contains("repository=bo/home", "version=" + Grin.version())
                .doesNotContain("secrets", "Team-CC-Corp");
    }

    @Test
    void aWorkflowThatBuildsGrinIsKeptAndPointedOut() throws IOException {
        user.has(Workflow.FILE, "repository: ${{ vars.GRIN_REPOSITORY || 'Team-CC-Corp/Grin' }}");

        assertThat(init(HOME)).contains("Kept " + Workflow.FILE, "delete that file");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aTagIsPublishedByTheReleasedGrinOnlyIfItsHashIsRight() throws IOException, InterruptedException {
        assumeTrue(WorkflowSteps.run(user, "command -v curl").code() == 0, "needs curl");
        init(HOME);
        Repository app = user.github.repository("ann/app");
        app.tag("v1.0", "README", "");
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        user.environment.put("GITHUB_REF_NAME", "v1.0");
        user.environment.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
        user.environment.put("PATH", Path.of(System.getProperty("java.home"), "bin") + ":" + System.getenv("PATH"));
        List<String> steps = WorkflowSteps.commands(user.folder.resolve(Workflow.FILE));
        assertThat(WorkflowSteps.run(user, steps.get(0)).err()).contains("could not be downloaded", "404");

        byte[] jar = jar();
        Repository grin = user.github.repository(HOME.toString());
        grin.release(Grin.version())
                .asset("SHA256SUMS", "0".repeat(64) + "  grin.jar\n")
                .asset("grin.jar", jar);
        assertThat(WorkflowSteps.run(user, steps.get(1)).err()).contains("does not have the hash");
        assertThat(app.releases()).isEmpty();

        grin.release("v" + Grin.version())
                .asset("SHA256SUMS", Sha256.of(jar) + "  grin.jar\n")
                .asset("grin.jar", jar);
        User.Result published = WorkflowSteps.run(user, steps.get(1));
        assertThat(published.out()).as(published.err()).contains("Published ann/app v1.0", "install.lua");
    }

    @Test
    void theTagThatGrinPublishMadeIsNotPublishedTwice() throws IOException {
        init(HOME);
        user.github.repository("ann/app").branch("main", "README", "");
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        user.grin("publish");
        user.github.forgetRequests();
        String arguments = WorkflowSteps.commands(user.folder.resolve(Workflow.FILE))
                .get(1)
                .replace("sh " + Workflow.SCRIPT + " ", "")
                .replace("\"$GITHUB_REF_NAME\"", "1.0");

        assertThat(user.grin(arguments.split(" "))).isEqualTo("ann/app 1.0 is already published, and stays as it is.");

        assertThat(user.github.api.requests())
                .allMatch(request -> request.getMethod().equals("GET"));
    }
}
