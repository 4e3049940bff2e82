package grin.portable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import grin.disk.Disk;
import grin.kit.Archives;
import grin.kit.Lua;
import grin.kit.User;
import grin.kit.WebServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** URL rules on both engines. The forge's refs come from the real {@code git http-backend}, where Git is installed. */
class ForgeRefsTest {
    @AutoClose
    private final User user = new User();

    private final WebServer forge = user.github.web;
    private final String gitlab = forge.url() + "/{user}/{repo}/-/archive/{version}/source.zip";

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBranchAndAnAnnotatedTagAreLockedToTheirCommits(boolean speaksProtocol2) throws IOException {
        Path repository = user.top.resolve("forge/ann/lib.git");
        User.write(repository, "lib.lua", "return 1");
        git(repository, "init", "-q");
        git(repository, "add", ".");
        git(repository, "commit", "-qm", "First");
        git(repository, "tag", "-am", "One", "v1");
        String tagged = git(repository, "rev-parse", "HEAD");
        git(repository, "commit", "-qm", "Second", "--allow-empty");
        String head = git(repository, "rev-parse", "HEAD");
        forge.on("/ann/lib.git/info/refs", this::httpBackend);
        forge.on(
                "/ann/lib.git/git-upload-pack",
                request -> speaksProtocol2 ? httpBackend(request) : WebServer.status(400));
        serveArchive(tagged);
        serveArchive(head);

        assertThat(installOnBoth("gitlab", gitlab, "gitlab:ann/lib")).allMatch(result -> result.contains(head));
        assertThat(installOnBoth("gitlab", gitlab, "gitlab:ann/lib#v1")).allMatch(result -> result.contains(tagged));
        assertThat(forge.requests().stream()
                        .anyMatch(request -> request.getTarget().contains("info/refs")))
                .isEqualTo(!speaksProtocol2);
    }

    @Test
    void aHostThatNamesNoCommitGetsAWarning() throws IOException {
        serveArchive("HEAD");
        assertThat(installOnBoth("gitlab", gitlab, "gitlab:ann/lib"))
                .allMatch(result -> result.contains("names no commit"));
    }

    @Test
    void theVersionGoesToThePartAfterThePatternsAtSign() throws IOException {
        forge.file("/k/dig/next.lua", "return 1");
        String rule = "{\"pattern\": \"{user}/{project}@{branch}\", \"defaults\": {\"branch\": \"main\"}, \"url\": \""
                + forge.url() + "/{user}/{project}/{branch}.lua\"}";

        assertThat(installOnBoth("shop", rule, "shop:k/dig@next"))
                .allMatch(result -> result.contains("k/dig/next.lua"));
        assertThat(installOnBoth("shop", rule.replace("@", "#"), "shop:k/dig@next"))
                .allMatch(result -> result.contains("@next would change nothing"));
    }

    /** For each engine, the lock and the warnings of an install that is then upgraded, or else the error. */
    private List<String> installOnBoth(String prefix, String rule, String spec) throws IOException {
        String rules = "{\"" + prefix + "\": " + (rule.startsWith("{") ? rule : "\"" + rule + "\"") + "}";
        User.write(user.home, "config.json", "{\"rules\": " + rules + "}");
        String code = "settings.set('grin.rules', [[" + rules + "]])\nlocal change, problem = grin.install('" + spec
                + "')\n" + "print(problem or table.concat(change.warnings)) assert(grin.upgrade())";
        List<String> results = new ArrayList<>();
        for (boolean portable : List.of(false, true)) {
            Disk disk = Engines.diskWithGrin();
            String output = Lua.run(portable ? Engines.stock(user, disk) : Engines.java(user, disk), code)
                    .output();
            results.add(output
                    + (disk.isFile("grin/grin.lock") ? new String(disk.read("grin/grin.lock"), ISO_8859_1) : ""));
        }
        return results;
    }

    private void serveArchive(String ref) {
        forge.file("/ann/lib/-/archive/" + ref + "/source.zip", Archives.zip("lib-x/lib.lua", "return '" + ref + "'"));
    }

    private MockResponse.Builder httpBackend(RecordedRequest request) {
        byte[] body =
                request.getBody() == null ? new byte[0] : request.getBody().toByteArray();
        Map<String, String> variables = new HashMap<>(Map.of(
                "GIT_PROJECT_ROOT", user.top.resolve("forge").toString(),
                "GIT_HTTP_EXPORT_ALL", "1",
                "REQUEST_METHOD", request.getMethod(),
                "PATH_INFO", WebServer.path(request),
                "QUERY_STRING", Objects.requireNonNullElse(request.getUrl().query(), "")));
        variables.put(
                "CONTENT_TYPE", Objects.requireNonNullElse(request.getHeaders().get("Content-Type"), ""));
        variables.put(
                "GIT_PROTOCOL", Objects.requireNonNullElse(request.getHeaders().get("Git-Protocol"), ""));
        String answer = run(user.top, variables, body, "http-backend");
        return WebServer.ok(answer.substring(answer.indexOf("\r\n\r\n") + 4).getBytes(ISO_8859_1));
    }

    private String git(Path folder, String... arguments) {
        return run(folder, Map.of(), new byte[0], arguments).strip();
    }

    private String run(Path folder, Map<String, String> variables, byte[] input, String... arguments) {
        List<String> command =
                new ArrayList<>(List.of("git", "-c", "user.name=test", "-c", "user.email=test@example.com"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().keySet().retainAll(List.of("PATH", "SystemRoot"));
        builder.environment().putAll(variables);
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            return abort("Git is not installed.");
        }
        try {
            try (OutputStream in = process.getOutputStream()) {
                in.write(input);
            }
            return new String(process.getInputStream().readAllBytes(), ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
