package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import grin.kit.WebServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HooksTest {
    @AutoClose
    final User user = new User();

    void release(String name, String tag, String hook, String code, String... needs) {
        String manifest = "{\"scripts\": {\"%s\": \"hook.lua\"}, \"dependencies\": \"%s\"}";
        user.github.release(
                name,
                tag,
                "grin.json",
                manifest.formatted(hook, String.join(":", needs)),
                "hook.lua",
                code,
                "lib/" + name.substring(4) + ".lua",
                "return '" + tag + "'");
    }

    @Test
    void dependenciesArePreparedFirstAndCanBeRequired() {
        release("ann/lib", "1.0", "prepare", "print(table.concat({ ... }, ' '))");
        release("ann/app", "2.0", "prepare", "print(select(3, ...) .. require('lib') .. require('app'))", "ann/lib");

        assertThat(user.succeeds("install", "ann/app").err())
                .containsSubsequence("ann/lib: ann/lib/1.0 grin/packages/ann/lib/1.0 true", "ann/app: false1.02.0");
    }

    @Test
    void whatPrepareWritesInItsFolderIsPartOfThePackage() {
        release("ann/app", "1.0", "prepare", "fs.copy('rom/startup.lua', select(2, ...) .. '/made.lua')");
        user.grin("install", "ann/app");

        user.grin("verify");
        user.grin("remove", "ann/app");

        assertThat(user.computer.resolve("grin/saved")).doesNotExist();
    }

    @Test
    void aFailingPrepareBringsTheOldVersionBack() {
        release("ann/app", "1.0", "prepare", "");
        user.grin("install", "ann/app");
        release("ann/app", "2.0", "prepare", "\nerror('no modem')");

        assertThat(user.refused("upgrade")).contains("ann/app 2.0", "hook.lua:2: no modem", "--no-scripts");
        assertThat(user.grin("upgrade", "--no-scripts")).contains("Upgraded").doesNotContain("Ran");
    }

    @Test
    void aFailingRemoveKeepsThePackage() {
        release("ann/app", "1.0", "remove", "error('in use', 0)");
        user.grin("install", "ann/app");

        assertThat(user.grin("remove", "ann/app", "--dry-run")).contains("Would run ann/app 1.0: remove (hook.lua)");
        assertThat(user.refused("remove", "ann/app")).contains("in use");
        user.grin("remove", "ann/app", "--no-scripts");
        assertThat(user.installed()).isEmpty();
    }

    @Test
    void anUpgradeIsNoRemoval() {
        release("ann/app", "1.0", "remove", "error('removed')");
        user.grin("install", "ann/app");
        release("ann/app", "2.0", "remove", "");

        assertThat(user.grin("upgrade")).isEqualTo("Upgraded ann/app 1.0 -> 2.0");
    }

    @Test
    void aHookThatIsMissingOrWaitsForInputSaysSo() {
        user.github.release("ann/lost", "1.0", "grin.json", "{\"scripts\": {\"prepare\": \"setup.lua\"}}");
        release("ann/asks", "1.0", "prepare", "read()");
        release("ann/other", "1.0", "remove", "");
        user.grin("install", "ann/other");

        assertThat(user.refused("install", "ann/lost", "--dry-run")).contains("\"setup.lua\", is not a file");
        assertThat(user.refused("install", "ann/asks")).contains("no keyboard");
    }

    @Test
    void aHookCannotInstallNorReachPrivateHosts() {
        try (WebServer server = new WebServer()) {
            String url = server.file("/a", "x");
            release("ann/app", "1.0", "prepare", "print(grin.install('ann/app')) print(http.get('" + url + "'))");

            assertThat(user.succeeds("install", "ann/app").err()).contains("A hook cannot install", "not permitted");
            assertThat(server.requests()).isEmpty();
        }
    }

    @Test
    void hooksRunForAnInstallFromLuaToo() {
        release("ann/app", "1.0", "prepare", "fs.makeDir('ready')");

        assertThat(user.lua("assert(grin.install('ann/app')) print(fs.isDir('ready'))"))
                .isEqualTo("true");
    }
}
