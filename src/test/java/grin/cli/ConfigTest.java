package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import grin.core.Config;
import grin.kit.Manual;
import grin.kit.StandInGitHub;
import grin.kit.User;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @AutoClose
    final User user = new User();

    final Path file = user.home.resolve("config.json");

    void fileIs(Object contents) {
        User.write(user.home, "config.json", contents);
    }

    @Test
    void theManualHolds() {
        Manual.follow("docs/reference/configuration.md", user, text -> text);
    }

    @Test
    void aSettingTakesEffectUntilItIsUnset() {
        user.github.release("ann/big", "1.0", "big.lua", "x".repeat(500_000));

        user.grin("config", "set", "quota", "300,000");
        assertThat(user.refused("install", "ann/big")).contains("300,000");

        user.grin("config", "unset", "quota");
        assertThat(user.grin("install", "ann/big")).contains("Installed");
    }

    @Test
    void aTokenIsUsedAndNeverPrinted() {
        user.github.repository("ann/secret").makePrivate().release("1.0", "a.lua", "x");
        StringBuilder printed = new StringBuilder();

        printed.append(user.typing(StandInGitHub.TOKEN + "\r\n", "config", "set", "github.token"));
        for (String line : new String[] {
            "list",
            "list --json",
            "get github.token",
            "get github.token --json",
            "explain github.token",
            "guide",
            "set token TOKEN",
            "set github.token=TOKEN",
            "set github.token TOKEN TOKEN",
            "get github.token TOKEN"
        }) {
            printed.append(user.tries(("config " + line.replace("TOKEN", StandInGitHub.TOKEN)).split(" ")));
        }

        assertThat(printed).doesNotContain(StandInGitHub.TOKEN).contains("********");
        assertThat(user.grin("install", "ann/secret")).contains("Installed");
    }

    @Test
    void onlyTheOwnerCanReadTheFile() throws IOException {
        assumeTrue(file.getFileSystem().supportedFileAttributeViews().contains("posix"));
        fileIs("{}");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));

        user.grin("config", "set", "github.token", "abc");

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void secretsInAddressesAreHidden() {
        user.grin("config", "set", "servers", "https://ann:hunter2@example.org/m");
        user.grin("config", "set", "rules.lab", "https://example.org/{name}?private_token=hunter2&x=1");

        assertThat(user.grin("config", "list")).doesNotContain("hunter2").contains("@example.org/m", "&x=1");
    }

    @Test
    void commentsAndLayoutSurviveEdits() {
        String written = "{\r\n\t// my disk\r\n\t\"quota\": 5, // small\r\n\t\"limits\": {\"entries\": 7}\r\n}\r\n";
        fileIs(written.getBytes(UTF_16));

        user.grin("config", "set", "limits.entries", "8");
        user.grin("config", "set", "allowHosts", "nas:8080");
        user.grin("config", "unset", "allowHosts");

        assertThat(User.read(file)).isEqualTo(written.replace('7', '8'));
        assertThat(user.grin("config", "get", "limits.entries")).isEqualTo("8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"quota": 1}                              | {}
            {"quota": 1,}                             | {}
            {"quota": 1 /* a, b */, "servers": []}    | { /* a, b */ "servers": []}
            {"servers": [], "quota": 1 /* a, b */}    | {"servers": []  /* a, b */}
            {"servers": [], "quota": 1,}              | {"servers": [], }
            {"quota": 1,"servers": [],"quota": 2}     | {"servers": []}
            """)
    void unsetLeavesTheRest(String before, String after) {
        fileIs(before);

        user.grin("config", "unset", "quota");

        assertThat(User.read(file)).isEqualTo(after);
    }

    @ParameterizedTest
    @CsvSource({
        "qouta, quota",
        "token, github.token",
        "GITHUB_TOKEN, github.token",
        "allowhosts, allowHosts",
        "alias.up, aliases.up",
        "rule.shop, rules.shop",
        "limits.entrys, limits.entries"
    })
    void aMistypedKeySuggestsTheRightOne(String typed, String meant) {
        assertThat(user.refused("config", "set", typed, "1")).contains("Did you mean " + meant + "?");
        assertThat(file).doesNotExist();
    }

    @Test
    void aMistypedKeyInTheFileIsWarnedOfUntilItIsUnset() {
        fileIs("{\"github\": {\"tokn\": \"hunter2\"}}");

        assertThat(user.succeeds("list").err())
                .contains("\"github.tokn\" is not a setting", "Did you mean github.token?")
                .doesNotContain("hunter2");

        user.grin("config", "unset", "github.tokn");
        assertThat(user.succeeds("list").err()).doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            quota      | 2MB            | whole number
            github.api | example.org    | https://host
            allowHosts | nas:port       | not a host
            rules      | x              | rules.NAME
            rules.a    | {"patern": 1}  | "url" is missing
            rules.a    | example.org/x  | must start with https://
            aliases.a  | run "x         | quote is not closed
            aliases.run| list           | Grin's own commands
            """)
    void aValueThatCannotWorkIsRefused(String key, String value, String reason) {
        assertThat(user.refused("config", "set", key, value)).contains(reason);
        assertThat(file).doesNotExist();
    }

    @Test
    void aFolderIsStoredSoThatItWorksFromAnywhere() {
        user.grin("config", "set", "servers", "mirror", "https://example.org/m");

        assertThat(user.grin("config", "get", "servers").lines())
                .containsExactly(user.folder.resolve("mirror").toString(), "https://example.org/m");
    }

    @Test
    void aBrokenFileIsNamedAndNotWrittenOver() {
        fileIs("{\"quota\": 5\n\"servers\": []}");

        assertThat(user.refused("config", "set", "quota", "6")).contains("config.json, line 2");
        assertThat(User.read(file)).contains("\"quota\": 5\n");
        assertThat(user.grin("config", "paths")).contains(file.toString());
        assertThat(user.grin("--help")).contains("install");
    }

    @Test
    void aFileInACodePageIsReadWithAWarningAndNotRewritten() {
        byte[] cyrillic = "{\"quota\": 5.0} // \u0434\u0438\u0441\u043a".getBytes(Charset.forName("windows-1251"));
        fileIs(cyrillic);

        assertThat(user.succeeds("list").err()).contains("config.json is not UTF-8");
        assertThat(user.refused("config", "set", "quota", "6")).contains("Save it as UTF-8");
        assertThat(file).hasBinaryContent(cyrillic);
        assertThat(Config.load(user.environment).quota()).isEqualTo(5);
    }

    @Test
    void aWrongValueCanBeSetRight() {
        fileIs("{\"quota\": \"lots\", \"aliases\": 3}");

        user.grin("config", "set", "quota", "none");
        user.grin("config", "set", "aliases.ls", "list");

        assertThat(user.grin("config", "get", "quota")).isEqualTo("none");
    }

    @Test
    void theEnvironmentWinsAndSaysSo() {
        assertThat(user.succeeds("config", "set", "github.api", "https://example.org")
                        .err())
                .contains("GRIN_GITHUB_API is set");
        assertThat(user.grin("config", "get", "github.api")).isEqualTo(user.github.api.url());
    }

    @Test
    void theGuideStoresAnswersAndKeepsTheRest() {
        fileIs("{\"quota\": 5}");

        assertThat(user.typing("abc\n\nhttps://a.example https://b.example\n", "config", "guide")
                        .code())
                .isZero();

        assertThat(User.read(file))
                .contains("\"quota\": 5", "\"abc\"", "[\"https://a.example\", \"https://b.example\"]")
                .doesNotContain("indexes");
    }

    @Test
    void anAliasTakesFurtherArgumentsAndMayUseAnother() {
        user.github.release("ann/app", "1.0", "app.lua", "");
        user.grin("config", "set", "aliases.i", "install");
        user.grin("config", "set", "aliases.peek", "i", "--dry-run");

        assertThat(user.grin("peek", "ann/app")).isEqualTo("Would install ann/app 1.0");
        user.grin("--computer", "other", "i", "ann/app");

        assertThat(user.folder.resolve("other/grin/packages/ann/app")).exists();
        assertThat(user.tries("peak").err()).contains("Did you mean peek?");
    }

    @Test
    void anAliasCannotLoopOrHideACommand() {
        fileIs("{\"aliases\": {\"a\": \"b\", \"b\": \"grin a\", \"list\": \"cache dir\", \"none\": \"\"}}");

        assertThat(user.refused("a")).contains("a -> b -> a");
        assertThat(user.refused("none")).contains("it is empty");
        assertThat(user.grin("list", "--json")).isEqualTo("[]");
    }
}
