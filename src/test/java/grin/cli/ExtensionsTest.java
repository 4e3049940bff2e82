package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Manual;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.kit.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ExtensionsTest {
    @AutoClose
    final User user = new User();

    @AutoClose
    final WebServer server = new WebServer();

    void extension(String name, Object code) {
        User.write(user.home, "extensions/" + name + ".lua", code);
    }

    /** What a command with this body prints. */
    String command(String body) {
        extension("probe", "grin.registerCommand('probe', function(...) " + body + " end)");
        return user.grin("probe");
    }

    void rule(String fields) {
        user.grin("config", "set", "rules.shop", "{\"url\": \"" + server.url() + "/{name}.lua\", " + fields + "}");
    }

    @Test
    void theManualHoldsAndShowsTheExamples() {
        user.github.release("ann/app", "1.0", "bin/app.lua", "print('Hello, ' .. ...)");
        server.file("/shelf/dig/versions.txt", "1.0\n1.1\n2.0\n");
        server.file("/shelf/dig/1.1.lua", "print('digging')");
        server.file("/old/m/mine.lua", "print('mining with Colors')");
        user.grin("config", "set", "allowHosts", server.host());

        Manual.follow("docs/reference/scripting.md", user, text -> text.replace("https://example.org", server.url()));

        for (String example : List.of("shelf.lua", "weigh.lua", "fresh.lua")) {
            assertThat(user.home.resolve("extensions").resolve(example))
                    .hasSameTextualContentAs(Path.of("examples/extensions", example));
        }
    }

    @Test
    void theExampleAliasWorks() {
        User.write(user.home, "config.json", User.read(Path.of("examples/extensions/config.json")));
        user.github.release("ann/app", "1.0", "app.lua", "");
        user.grin("install", "ann/app@^1");
        user.github.release("ann/app", "2.0", "app.lua", "");

        assertThat(user.grin("up")).contains("1.0 -> 2.0");
    }

    @Test
    void withoutExtensionsNoLuaIsLoaded() throws IOException, InterruptedException {
        user.github.release("ann/app", "1.0", "app.lua", "");

        Process process = user.process(List.of("-verbose:class"), "install", "ann/app")
                .redirectErrorStream(true)
                .start();
        List<String> loaded = new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();

        assertThat(process.waitFor()).isZero();
        assertThat(loaded).anyMatch(line -> line.contains("grin.lua.Extensions "));
        assertThat(loaded.stream().filter(line -> line.contains(" grin.vm.") || line.contains(" org.luaj.")))
                .isEmpty();
    }

    @Test
    void aSourceGetsTheLockTheCacheAndDependencies() {
        user.github.release("ann/lib", "1.0", "lib.lua", "");
        extension("made", """
                grin.registerSource{ match = "^made:", versions = function() return { "1.0", "2.0" } end,
                    fetch = function(spec, version)
                        return { ["v.txt"] = version .. "\\0\\255", ["grin.json"] = '{"dependencies": ["ann/lib"]}' }
                    end }""".getBytes(UTF_16));
        user.grin("add", "made:thing@^1");
        User.delete(user.home.resolve("extensions"));

        user.grin("sync", "--frozen", "--offline");

        assertThat(user.installed()).containsExactly("ann/lib/1.0", "made/thing/1.0");
        assertThat(user.computer.resolve("grin/packages/made/thing/1.0/v.txt"))
                .hasBinaryContent(new byte[] {'1', '.', '0', 0, -1});
    }

    @Test
    void aSourceWithPriorityMayWrapTheOneThatItReplaces() {
        user.github.release("ann/app", "1.0", "app.lua", "old");
        extension("patch", """
                grin.registerSource{ priority = 1, match = function(spec) return spec == "ann/app" end,
                    fetch = function(spec) return { ["app.lua"] = grin.fetch(spec).files["app.lua"] .. "+" } end }
                grin.registerSource{ match = "^short:", fetch = function() return "ann/app" end }""");

        user.grin("get", "ann/app", "patched");
        user.grin("get", "short:app", "plain");

        assertThat(user.folder.resolve("patched/app.lua")).hasContent("old+");
        assertThat(user.folder.resolve("plain/app.lua")).hasContent("old");
    }

    @Test
    void whatASourceGetsWrongIsNamedAndNothingIsInstalled() {
        extension("bad", """
                local answers = { escapes = { ["../../x"] = "" }, number = { a = 1 }, nothing = {} }
                grin.registerSource{ match = "^bad:", fetch = function(spec)
                    if spec == "bad:off" then os.shutdown() end
                    return answers[spec:sub(5)], "it is sold out"
                end }""");

        assertThat(user.refused("install", "bad:escapes")).contains("../../x");
        assertThat(user.refused("install", "bad:number")).contains("bad.lua", "a number for the file a");
        assertThat(user.refused("install", "bad:nothing")).contains("at least one file");
        assertThat(user.refused("install", "bad:other")).contains("it is sold out");
        assertThat(user.refused("install", "bad:off")).contains("shut its computer down");
    }

    @Test
    void brokenExtensionsAreReportedAndTheRestWorks() {
        user.github.release("ann/app", "1.0", "app.lua", "");
        extension("a-syntax", "\nlocal = 1");
        extension("b-field", "\n\ngrin.registerSource{ match = '^b:' }");
        extension("c-waits", "read()");
        extension(
                "d-match", "grin.registerSource{ priority = 1, match = function() error('oops') end, fetch = print }");
        extension("e-good", "grin.registerSource{ match = '^e:', fetch = function() return { e = '' } end }");

        assertThat(user.succeeds("install", "ann/app", "e:x").err())
                .contains("a-syntax.lua:2:", "b-field.lua:3: fetch must be a function", "waits for input")
                .containsOnlyOnce("d-match.lua:1: oops");
        assertThat(user.installed()).hasSize(2);
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().endsWith("e-good.lua"));
    }

    @Test
    void aCommandTakesItsOwnOptionsAndFailsAsItSays() {
        extension("say", """
                grin.registerCommand("say", function(...) print(table.concat({ ... }, "|")) end)
                grin.registerCommand("no", function() return nil, "not today" end)
                grin.registerCommand("list", print)""");

        assertThat(user.grin("say", "--loud", "a b", "--computer")).isEqualTo("--loud|a b|--computer");
        assertThat(user.refused("no")).contains("not today", "its command list is left out");
    }

    @Test
    void aCommandResolvesAndReadsWithoutRecording() {
        user.github.release("ann/app", "1.0", "grin.json", "{\"description\": \"first\"}");
        user.github.release("ann/app", "2.0", "app.lua", "");

        assertThat(command("print(grin.resolve('ann/app').version, grin.manifest('ann/app@^1').description)"))
                .isEqualToIgnoringWhitespace("2.0 first");
        assertThat(command("print(select(2, grin.resolve('ann/app@^3')))")).contains("ann/app@^3");
        assertThat(user.installed()).isEmpty();
    }

    @Test
    void aMacroStopsAtAFailureAndCannotUseTheHostsCommands() {
        extension("steps", "grin.registerCommand{ name = 'both', steps = { 'remove $1', 'run mkdir done' } }");
        extension("sly", "grin.registerCommand{ name = 'sly', steps = { 'config set allowHosts localhost' } }");

        assertThat(user.refused("both", "ann/none"))
                .contains("both stopped at its step: remove ann/none", "sly.lua:1: the step");
        assertThat(user.refused("both")).contains("both takes 1 argument, not 0");
        assertThat(user.tries("sly").code()).isEqualTo(2);
    }

    @Test
    void aMacroCanReinstall() {
        user.github.release("ann/app", "1.0", "app.lua", "print('Hello')");
        extension("steps", "grin.registerCommand{ name = 'again', steps = { 'install $1', 'reinstall $1' } }");

        user.grin("again", "ann/app");

        assertThat(user.installed()).hasSize(1);
    }

    @Test
    void anExtensionSetsItsOwnSettingsAndNumbers() {
        assertThat(command("""
                assert(grin.setConfig("quota", 20000000))
                assert(grin.setConfig("extensions.mine", { size = 3 }))
                assert(grin.setConfig("extensions.gone", "x") and grin.setConfig("extensions.gone", nil))
                print(grin.getConfig("extensions.mine").size, grin.getConfig("extensions.gone"))
                print(grin.setConfig("quota", "lots"))""")).contains("3", "nil", "whole number");
        assertThat(user.grin("config", "get", "quota")).isEqualTo("20000000");
    }

    @Test
    void anExtensionCannotGetTheTokenNorSendItElsewhere() {
        user.grin("config", "set", "github.token", StandInGitHub.TOKEN);
        user.grin("config", "set", "allowHosts", "nas");
        String before = User.read(user.home.resolve("config.json"));

        String printed = command("""
                for key in ("github.token github.api github.web pastebin servers indexes rules rules.a aliases \
                aliases.a allowHosts extensions"):gmatch("%S+") do
                    assert(not grin.setConfig(key, "https://example.org") and not grin.setConfig(key, nil), key)
                end
                print(grin.getConfig("github.token"))
                print(grin.getConfig("allowHosts"))""");

        assertThat(printed).contains("may not read or set github.token", "may not read or set allowHosts");
        assertThat(User.read(user.home.resolve("config.json"))).isEqualTo(before);
    }

    @Test
    void anExtensionReachesNeitherPrivateHostsNorTheHostsFiles() {
        String url = server.file("/a.lua", "private");
        user.has("mine/a.lua", "private");

        String printed =
                command("print(grin.download('%1$s')) print(grin.fetch('%1$s')) print(grin.fetch([[file:%2$s]]))"
                        .formatted(url, user.folder.resolve("mine")));

        assertThat(printed.lines().filter(line -> line.startsWith("nil"))).hasSize(3);
        assertThat(server.requests()).isEmpty();
    }

    @Test
    void aRulesLuaFailsWithItsLineAndIsRefusedWithoutScripts() {
        server.file("/dig.lua", "x");
        rule("\"before\": \"\\nerror('closed')\"");
        assertThat(user.refused("install", "shop:dig")).contains("rule \"shop\"", "before:2: closed");

        rule("\"after\": \"return { ['../x'] = '' }\"");
        assertThat(user.refused("install", "shop:dig")).contains("../x");
        assertThat(user.refused("install", "shop:dig", "--no-scripts")).contains("scripts are off");
    }

    @Test
    void aRulesLuaCannotTurnToAnotherPrivateHost() {
        try (WebServer other = new WebServer()) {
            rule("\"before\": \"parts.url = '" + other.file("/a.lua", "x") + "'\"");

            assertThat(user.refused("install", "shop:dig")).contains("private address");
            assertThat(other.requests()).isEmpty();
        }
    }
}
