package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import grin.core.Grin;
import grin.kit.Fault;
import grin.kit.Repository;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.kit.WorkflowSteps;
import grin.model.Sha256;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The commands of this repository's release workflow, run against the stand-in GitHub with a stand-in for Maven. */
@EnabledOnOs(OS.LINUX)
class ReleaseWorkflowTest {
    private static final List<String> STEPS = WorkflowSteps.commands(Path.of(".github/workflows/release.yml"));
    private static final String VERSION = Grin.version();

    /** It writes its arguments where the jar belongs. */
    private static final String MAVEN = """
            #!/bin/sh
            mkdir -p target/installers
            cp grin-get.lua target/installers
            echo "$@" | tee target/grin.jar target/installers/grin.lua "target/grin-${GITHUB_REF_NAME#v}.zip"
            """;

    @AutoClose
    private final User user = new User();

    private final Repository repository = user.github.repository("ann/home");

    @BeforeEach
    void aCheckoutOnARunner() throws IOException, InterruptedException {
        assumeTrue(WorkflowSteps.run(user, "command -v curl && command -v jq").code() == 0, "needs curl and jq");
        user.has(".ci/release", User.read(Path.of(".ci/release")), "pom.xml", User.read(Path.of("pom.xml")));
        user.has("bin/mvn", MAVEN, "grin-get.lua", GeneratedScript.resource("installers/grin-get.lua"));
        WorkflowSteps.run(user, "chmod +x .ci/release bin/mvn");
        user.environment.put("PATH", user.folder.resolve("bin") + ":" + System.getenv("PATH"));
        user.environment.put("GITHUB_API_URL", user.github.api.url());
        user.environment.put("GITHUB_SERVER_URL", user.github.web.url());
        user.environment.put("GITHUB_REPOSITORY", "ann/home");
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
    }

    private User.Result push(String tag) throws IOException, InterruptedException {
        repository.tag(tag, "README", "");
        user.environment.put("GITHUB_REF_NAME", tag);
        return WorkflowSteps.run(user, String.join("\n", STEPS));
    }

    private static String asset(Repository.Release release, String name) {
        return release.assets().stream()
                .filter(asset -> asset.name.equals(name))
                .map(asset -> new String(asset.bytes, UTF_8))
                .findAny()
                .orElseThrow();
    }

    @Test
    void aTagBecomesAReleaseEvenAfterAFailureAndAPlayerInstallsIt() throws IOException, InterruptedException {
        user.github.api.fail("/assets", Fault.NONE, Fault.status(502));
        assertThat(push("v" + VERSION).err()).contains("502", "again");
        assertThat(repository.latest()).isNull();

        User.Result result = push("v" + VERSION);

        assertThat(result.code()).as(result.err()).isZero();
        assertThat(repository.releases()).containsExactly(repository.latest());
        Repository.Release release = repository.latest();
        assertThat(release.assets())
                .extracting(asset -> asset.name)
                .containsExactlyInAnyOrder(
                        "grin-get.lua", "grin.lua", "grin.jar", "grin-" + VERSION + ".zip", "SHA256SUMS");
        assertThat(asset(release, "grin.jar")).contains("-Dgrin.repository=ann/home", "verify");
        assertThat(asset(release, "SHA256SUMS").lines())
                .containsExactlyInAnyOrderElementsOf(release.assets().stream()
                        .filter(asset -> !asset.name.equals("SHA256SUMS"))
                        .map(asset -> Sha256.of(asset.bytes) + "  " + asset.name)
                        .toList());

        Players.letDownload(user);
        String line = result.out().replaceFirst("(?s).*Players type: ", "").strip();
        assertThat(line).endsWith("/ann/home/releases/latest/download/grin-get.lua");
        assertThat(user.grin(("run --stock " + line).split(" "))).contains("Grin " + VERSION + " is ready");

        user.github.forgetRequests();
        assertThat(push("v" + VERSION).out()).contains("already published");
        assertThat(user.github.api.requests())
                .allMatch(request -> request.getMethod().equals("GET"));
    }

    @Test
    void aTagOfAnotherVersionStopsBeforeTheBuild() throws IOException, InterruptedException {
        User.Result result = push("v0.1");

        assertThat(result.code()).isOne();
        assertThat(result.err()).contains("The tag is v0.1, and pom.xml has the version " + VERSION);
        assertThat(user.folder.resolve("target")).doesNotExist();
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void neitherAnOlderVersionNorAPrereleaseBecomesTheLatest() throws IOException, InterruptedException {
        Repository.Release newest = repository.release("v100.0.0");
        Repository.Release byHand = repository.release(VERSION).notes("By hand");
        repository.markLatest(newest.tag);

        assertThat(push(VERSION).out()).contains("Published").doesNotContain("Players type");
        assertThat(byHand.assets()).hasSize(5);
        assertThat(byHand.notes).isEqualTo("By hand");

        user.has("pom.xml", "  <version>101.0.0-rc1</version>\n");
        assertThat(push("v101.0.0-rc1").out()).contains("Published").doesNotContain("Players type");
        assertThat(repository.releases().get(2).prerelease).isTrue();
        assertThat(user.github.api.requests())
                .filteredOn(request -> request.getMethod().equals("PATCH"))
                .hasSize(2)
                .allMatch(request -> request.getBody().utf8().contains("\"make_latest\": \"false\""));
    }
}
