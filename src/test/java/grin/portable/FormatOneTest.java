package grin.portable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Archives;
import grin.kit.Disks;
import grin.kit.User;
import grin.store.RuntimeFiles;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens the computer, project, mirror and configuration that Grin 2.0.0 wrote into {@code src/test/resources/format-1}.
 *
 * <p>Those files stand for what lies in people's worlds, so they must never be regenerated or edited. If this fails,
 * mend the reader. A later format gets a folder of its own beside this one. The addresses in them lead nowhere: every
 * command here is offline, and downloads come from the mirror.
 */
class FormatOneTest {
    private static final Path FIXTURE = Path.of("src/test/resources/format-1");
    private static final String INSTALLED =
            "ann/app/v1.2 ann/log/be20bdb5 ann/ui/1.0 ann/ui/2.0 bob/farm/main Bob/Tools/0.3 cat/notes/dev";
    private static final String HELPERS = """
            local function list()
                local ids = {}
                for index, package in ipairs(assert(grin.list())) do ids[index] = package.id end
                print(table.concat(ids, " "))
            end
            local function show(change, problem)
                assert(change, problem)
                for _, package in ipairs(change.added) do print("+ " .. package.id) end
                for _, package in ipairs(change.removed) do print("- " .. package.id) end
                for _, warning in ipairs(change.warnings) do print(warning) end
            end
            """;

    @AutoClose
    private final User user = new User();

    @BeforeEach
    void copyTheFixture() {
        User.write(user.computer, Archives.folder(FIXTURE.resolve("computer")));
        User.write(user.computer.resolve("mirror"), Archives.folder(FIXTURE.resolve("mirror")));
        User.write(user.computer.resolve("project"), Archives.folder(FIXTURE.resolve("project")));
        User.write(user.home, "config.json", User.read(FIXTURE.resolve("config.json")));
    }

    private String run(String engine, String code) {
        String program = "assert(grin.engine == '" + engine + "') " + HELPERS + code;
        if (engine.equals("java")) {
            return user.lua(program, "--offline");
        }
        Disks.contents(RuntimeFiles.IMAGE).forEach((path, bytes) -> {
            if (!path.endsWith("/")) {
                User.write(user.computer, path, bytes.getBytes(ISO_8859_1));
            }
        });
        User.write(user.computer, ".settings", "{ ['grin.servers'] = '/mirror' }");
        return user.lua(program, "--offline", "--stock");
    }

    private void assertStillThere(String folder) {
        Map<String, String> written = User.files(FIXTURE.resolve("computer").resolve(folder));
        assertThat(User.files(user.computer.resolve(folder))).isNotEmpty().containsAllEntriesOf(written);
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "portable"})
    void itsPackagesAreListedVerifiedAndRun(String engine) {
        assertThat(run(engine, """
                        list()
                        print(#assert(grin.verify()))
                        shell.run("app")
                        shell.run("sow")
                        print(require("ui").version, require("tools").name, require("log").name, require("notes").name)
                        print(grin.info("ann/ui").installed[1].neededBy[1], #grin.getReleaseInfo("ann/app"))
                        fs.delete("grin/packages/ann/ui/1.0/lib/ui.lua")
                        print(grin.verify()[1].package, grin.verify()[1].problem)
                        """).lines())
                .containsExactly(
                        INSTALLED,
                        "0",
                        "app v1.2 with ui 2.0",
                        "sown",
                        "1.0\ttools\tlog\tnotes",
                        "ann/app/v1.2\t2",
                        "ann/ui/1.0\tmissing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "portable"})
    void itsLastChangeIsUndoneAndNewOnesAreMade(String engine) {
        assertThat(run(engine, """
                        show(grin.sync())
                        show(grin.undo())
                        shell.run("clock")
                        show(grin.remove("bob/farm"))
                        show(grin.remove("bob/clock"))
                        show(grin.undo())
                        """).lines())
                .containsExactly("+ bob/clock/1.0", "tick", "- bob/farm/main", "- bob/clock/1.0", "+ bob/clock/1.0");
        assertStillThere("grin/packages/ann");
        assertStillThere("grin/packages/cat");
        assertStillThere("grin/saved");
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "portable"})
    void itsEditIsStillKnownForOne(String engine) {
        assertThat(run(engine, "show(grin.remove('ann/app'))")).contains("- ann/app/v1.2", "- ann/ui/2.0");
        assertThat(User.files(user.computer.resolve("grin/saved/ann/app/v1.2")))
                .containsOnlyKeys("config/", "config/colour.txt")
                .containsValue("green\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "portable"})
    void itsProjectsLockFillsAnEmptyComputer(String engine) {
        User.delete(user.computer.resolve("grin"));
        assertThat(run(engine, "assert(grin.sync('project', { frozen = true })) list() shell.run('app')")
                        .lines())
                .containsExactly("ann/app/v1.2 ann/ui/2.0 ann/util/local", "app v1.2 with ui 2.0");
        assertStillThere("project");
    }

    @Test
    void theCommandReadsItsConfigurationAndItsPinnedLooseFile() {
        assertThat(user.succeeds("config", "list").err()).isEmpty();
        assertThat(user.grin("config", "get", "quota")).isEqualTo("2000000");
        assertThat(user.grin("config", "get", "limits.entries")).isEqualTo("5000");
        assertThat(user.grin("config", "get", "rules.shop")).isEqualTo("https://shop.example/{name}.zip");
        assertThat(user.grin("peek", "clock", "--offline")).isEqualTo("Would install bob/clock 1.0");

        User.write(user.folder, Archives.folder(FIXTURE.resolve("project")));
        user.grin("sync", "--frozen", "--offline");
        assertThat(user.folder.resolve("vendor/clock.lua")).hasContent("print(\"tick\")");
    }
}
