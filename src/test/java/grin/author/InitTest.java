package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.cli.Invocation;
import grin.cli.Main;
import grin.core.Project;
import grin.kit.User;
import grin.model.HomeRepository;
import grin.model.Limits;
import grin.model.Manifest;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class InitTest {
    @AutoClose
    final User user = new User();

    private Manifest manifest() {
        return Project.at(user.folder).manifest(Limits.DEFAULT);
    }

    private int onATerminal(String typed, StringWriter screen) {
        PrintWriter out = new PrintWriter(screen);
        ByteArrayInputStream in = new ByteArrayInputStream(typed.getBytes(UTF_8));
        return new Main(new Invocation(user.environment, user.folder, in, out, out, true, false)).run(List.of("init"));
    }

    @Test
    void anyDescriptionStaysDataAndAwkwardNamesWork() {
        String description = "]] \"quoted\" ${{ secrets.X }} \\ \n\0 \u00e9 @MODULE@";

        user.grin("init", "--name", "ann/json.lua", "--description", description);

        assertThat(manifest().description()).isEqualTo(description);
        assertThat(user.grin("test")).endsWith("1 passed, 0 failed");
        assertThat(user.grin("try", ".", "Bo")).isEqualTo("Hello, Bo!");
        assertThat(Files.exists(user.folder.resolve(Workflow.FILE))).isEqualTo(HomeRepository.name() != null);
        assertThat(user.refused("init", "other", "--name", "a b/\"c")).contains("cannot be the package's name");
        assertThat(user.folder.resolve("other")).doesNotExist();
    }

    @Test
    void onATerminalItAsksUntilTheNameWillDo() {
        StringWriter screen = new StringWriter();
        assertThat(onATerminal("ann/app\n", screen)).isOne();
        assertThat(user.folder).isEmptyDirectory();

        assertThat(onATerminal("my app\nann/app\n\nSorts\n", screen)).isZero();

        assertThat(screen.toString()).contains("[work]: ", "\"my app\" cannot be");
        assertThat(manifest().toJson().toString()).contains("\"ann/app\"", "\"0.1.0\"", "\"Sorts\"");
    }

    @Test
    void existingCodeIsDescribedAndNothingIsOverwritten() {
        user.has(
                "programs/dig",
                "print(require('depth'))",
                "src/depth.lua",
                "return 3",
                ".gitignore",
                "mine",
                ".git/config",
                "[remote \"origin\"]\n\turl = git@github.com:ann/digger.git\n");

        assertThat(user.grin("init")).contains("Found programs in programs/, libraries in src/.", "Kept .gitignore");

        assertThat(manifest().name()).hasToString("ann/digger");
        assertThat(user.folder.resolve("bin")).doesNotExist();
        assertThat(user.grin("try", ".")).startsWith("3");
        assertThat(user.grin("test")).endsWith("0 failed");
        Map<String, String> before = User.files(user.folder);
        assertThat(user.grin("init", "--name", "other")).doesNotContain("Wrote");
        assertThat(User.files(user.folder)).isEqualTo(before);
    }
}
