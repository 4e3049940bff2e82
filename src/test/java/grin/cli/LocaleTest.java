package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import grin.kit.User;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Java without the launcher, in a folder with a space and an accent. A shell spells it, whatever this JVM's locale. */
@EnabledOnOs(OS.LINUX)
class LocaleTest {
    @AutoClose
    private final User user = new User();

    private String installInAccentedFolder(String locale) throws IOException {
        user.has("app/grin.json", "{\"name\": \"IBM/TITLE\"}");
        user.has("app/title.lua", "return 1");
        ProcessBuilder builder = user.process(List.of("-Duser.language=tr"), "install", "../app", "--computer", "c");
        List<String> command = new ArrayList<>(List.of("sh", "-c", """
                folder=$(printf 'a \\303\\251') && mkdir "$folder" && cd "$folder" && "$@"
                ls c/grin/packages/IBM; cd .. && rm -r "$folder" && ls""", "sh"));
        command.addAll(builder.command());
        builder.command(command).redirectErrorStream(true).environment().put("LC_ALL", locale);
        return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @Test
    void itWorksInUtf8AndInTurkish() throws IOException {
        assertThat(installInAccentedFolder("C.UTF-8")).isEqualTo("Installed IBM/TITLE local\nTITLE\napp\n");
    }

    @Test
    void inAsciiItSaysWhyNotAndWritesNowhereElse() throws IOException {
        assumeTrue(
                StandardCharsets.US_ASCII.newEncoder().canEncode(System.getProperty("java.class.path")),
                "Java could not even load Grin from this folder");
        assertThat(installInAccentedFolder("C"))
                .contains("run Grin in a UTF-8 locale")
                .doesNotContain("\na ??");
    }
}
