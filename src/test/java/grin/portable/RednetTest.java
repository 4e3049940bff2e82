package grin.portable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Grin;
import grin.disk.FolderDisk;
import grin.kit.Disks;
import grin.kit.Manual;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.model.LockFile;
import grin.store.RuntimeFiles;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sharing over rednet, between the computers of a scene that has no HTTP. The server's folder is {@code base}. */
class RednetTest {
    enum Engine {
        JAVA,
        PORTABLE
    }

    private static final String SERVE = "shell.run('grin-get serve base')";
    private static final String USE_SERVER = "settings.set('grin.servers', 'rednet:base')\n";
    private static final String KEY = "settings.set('grin.rednet_key', 'correct horse')\n";

    /** Loses a fifth of what this computer transmits. */
    private static final String LOSSY = """
            local call = peripheral.call
            function peripheral.call(side, method, ...)
                if method ~= "transmit" or math.random(5) > 1 then return call(side, method, ...) end
            end
            """;

    /** Defines {@code overhear}, which calls a function with each of Grin's messages and its recipient. */
    private static final String LISTENER = """
            local function overhear(act)
                peripheral.call("top", "open", rednet.CHANNEL_REPEAT)
                rednet.open("top")
                while true do
                    local _, _, channel, _, packet = os.pullEvent("modem_message")
                    if channel == rednet.CHANNEL_REPEAT and packet.sProtocol == "grin" then
                        act(packet.message, packet.nRecipient)
                    end
                end
            end
            """;

    @AutoClose
    private final User user = new User();

    private final JsonArray computers = new JsonArray().add(withModem());

    private static JsonObject withModem() {
        return new JsonObject().add("attach", new JsonObject().add("top", "modem"));
    }

    private void addComputer(String folder, String program) {
        user.has(folder + "/main.lua", program);
        computers.add(withModem().add("folder", folder).add("run", "main"));
    }

    private void installOnServer(String line) {
        user.grin(("install --computer base " + line).split(" ", -1));
    }

    private void putGrinOn(String folder) {
        Disks.contents(RuntimeFiles.IMAGE).forEach((path, contents) -> {
            if (!path.endsWith("/")) {
                user.has(folder + "/" + path, contents.getBytes(ISO_8859_1));
            }
        });
    }

    /** What a program prints on the scene's first computer, whose folder is {@code client}. */
    private String play(Engine engine, String program) {
        user.has("scene.json", new JsonObject().add("computers", computers).toString(), "client/main.lua", program);
        List<String> line = new ArrayList<>(List.of("run", "--computer", "client", "--scene", "scene.json"));
        line.addAll(List.of("--offline", "--fast", "--timeout", "300", "--size", "250x60"));
        line.addAll(engine == Engine.PORTABLE ? List.of("--stock", "main") : List.of("main"));
        User.Result result = user.succeeds(line.toArray(String[]::new));
        assertThat(result.err()).doesNotContain("omputer 1");
        return result.out() + result.err();
    }

    /** Runs lines of {@code grin-get} on a client of the server. */
    private String grinGet(Engine engine, String... lines) {
        putGrinOn("client");
        StringBuilder program = new StringBuilder(USE_SERVER);
        for (String line : lines) {
            program.append(line.startsWith("lua ") ? line.substring(4) : "shell.run('grin-get " + line + "')");
            program.append('\n');
        }
        return play(engine, program.toString());
    }

    private Map<String, String> filesOf(String path) {
        return User.files(user.folder.resolve(path));
    }

    /** The packages of a computer's lock. The engines order fields differently, so it is written again first. */
    private JsonObject lockedOn(String folder) {
        Grin computer =
                user.library(new FolderDisk(user.folder.resolve(folder))).build();
        return LockFile.toJson(computer.installed().state().lock())
                .get("packages")
                .asObject();
    }

    private void publishApp(String version, int dataSize) {
        byte[] data = new byte[dataSize];
        new Random(1).nextBytes(data);
        user.github.release("ann/lib", version, "lib/lib.lua", "return 'app'", "data.bin", data);
        user.github.release(
                "ann/app",
                version,
                "bin/app.lua",
                "print('Hello from ' .. require('lib'))",
                "grin.json",
                "{\"dependencies\": \"ann/lib\"}");
    }

    @ParameterizedTest
    @EnumSource(Engine.class)
    void aCataloguesPackageReachesAClientThatHasNoCatalogue(Engine engine) {
        String table = "return { pkgType = 'local.string', rel = { depends = { %s } }, instdat = { filemaps = %s } }";
        user.has(
                "cat/dig.lua",
                table.formatted("'sha'", "{ ['print(require(\"sha\"))'] = '/bin/dig.lua' }"),
                "cat/sha.lua",
                table.formatted("", "{ ['return \"hashed\"'] = '/lib/sha.lua' }"));
        user.succeeds("config", "set", "indexes", "unicornpkg:" + user.folder.resolve("cat"));
        installOnServer("dig");
        user.succeeds("mirror", "dig", "--out", "client/mirror");
        user.succeeds("config", "unset", "indexes");
        addComputer("base", SERVE);

        String output = grinGet(
                engine,
                "install dig",
                "lua shell.run('dig')",
                "remove dig",
                "lua settings.set('grin.servers', '/mirror')",
                "install dig",
                "lua shell.run('dig')");

        assertThat(output.lines().filter("hashed"::equals)).as(output).hasSize(2);
    }

    @Test
    void thePagesExampleWorks() {
        publishApp("1.0", 1);
        Manual.follow("docs/reference/rednet.md", user, page -> page);
    }

    @Test
    void tenClientsInstallAtOnceThroughLostRepeatedAndForeignMessages() {
        publishApp("1.0", 20_000);
        installOnServer("ann/app");
        addComputer("base", LOSSY + KEY + SERVE);
        addComputer("noise", LISTENER + """
                overhear(function(message, recipient)
                    local junk = { 7, "get", {}, { header = 1 }, { header = "reply\\n" }, message,
                        { header = message.header, mac = message.mac, data = "print('forged')" } }
                    rednet.send(recipient, junk[math.random(#junk)], "grin")
                    rednet.send(recipient, message, math.random(2) == 1 and "grin" or "chat")
                end)
                """);
        for (int client = 0; client < 10; client++) {
            putGrinOn("client" + client);
            addComputer("client" + client, LOSSY + KEY + USE_SERVER + """
                    rednet.open("top")
                    rednet.receive("start")
                    local change, problem = grin.install("ann/app")
                    peripheral.call = call
                    rednet.send(0, problem or #change.added .. table.concat(change.warnings), "done")
                    """);
        }

        String results = play(Engine.PORTABLE, """
                rednet.open("top")
                rednet.broadcast("", "start")
                for _ = 1, 10 do write(select(2, rednet.receive("done")) .. " ") end
                """);

        assertThat(results.strip()).isEqualTo("2 2 2 2 2 2 2 2 2 2");
        for (int client = 0; client < 10; client++) {
            assertThat(filesOf("client" + client + "/grin/packages/ann/lib/1.0"))
                    .isEqualTo(filesOf("base/grin/packages/ann/lib/1.0"));
            assertThat(lockedOn("client" + client)).isEqualTo(lockedOn("base"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachKindOfPackageArrivesAsTheServerHasIt(Engine engine) {
        String commit = user.github.repository("ann/part").branch("main", "part.lua", "return 'part'");
        user.github
                .repository("ann/bare")
                .tag(
                        "v1",
                        "bare.lua",
                        "print(require('vendor.part'))",
                        "docs/guide.md",
                        "Read me",
                        "vendor",
                        "Subproject commit " + commit,
                        ".gitmodules",
                        "[submodule \"vendor\"]\npath = vendor\nurl = https://github.com/ann/part.git\n");
        user.github.repository("ann/one").release("1.0", "x", "").asset("one.min.lua", "print('one')");
        user.github.release("ann/os", "1.0", "sys/boot.lua", "print('boot')", "grin.json", "{}");
        user.github.release(
                "ann/keys",
                "1.0",
                "grin.json",
                "{\"scripts\": {\"prepare\": \"make.lua\"}}",
                "make.lua",
                "local path = select(2, ...) .. '/my key' assert(not fs.exists(path))"
                        + " local file = fs.open(path, 'w') file.write('key') file.close()");
        user.has("tool/tool.lua", "print('tool')", "tool/grin.json", "{\"dependencies\": [\"../help\"]}");
        user.has("help/lib/help.lua", "return 1", "base/grin/packages/old/hand/0.1/hand.lua", "print('hand')");
        installOnServer("ann/bare ann/one ann/keys ./tool");
        installOnServer("ann/os --at /opt");
        user.has("base/grin/packages/ann/one/1.0/password", "hunter2", "base/opt/sys/password", "hunter2");
        addComputer("base", SERVE);

        String output = grinGet(
                engine,
                "install ann/bare ann/one ann/keys tool old/hand",
                "install ann/os --at /system",
                "lua shell.run('bare') shell.run('one') shell.run('tool') shell.run('hand') shell.run('/system/sys/boot')",
                "lua fs.delete('grin/packages/ann/bare/v1/bare.lua') fs.delete('system/sys/boot.lua')",
                "verify --repair",
                "verify");

        assertThat(output).contains("part\none\ntool\nhand\nboot\n", "Every file is as it was installed.");
        for (String id : List.of("ann/bare/v1", "ann/one/1.0", "ann/keys/1.0")) {
            assertThat(lockedOn("client").get(id)).isEqualTo(lockedOn("base").get(id));
        }
        assertThat(filesOf("client").values()).doesNotContain("hunter2");
    }

    @Test
    void whatIsEditedPrivateOrPartialIsHeldBack() {
        user.github.release("ann/edited", "1.0", "edited.lua", "print(1)");
        user.github.release("ann/parts", "1.0", "lib/a.lua", "return 1", "lib/b.lua", "return 2", "c.lua", "");
        user.github.repository("ann/secret").makePrivate();
        user.github.release("ann/secret", "1.0", "secret.lua", "print(1)");
        user.github.paste("AbCd1234", "local file = fs.open('door', 'w') file.write('hunter2') file.close()");
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        installOnServer("ann/edited ann/secret");
        installOnServer("ann/parts --include lib/**");
        user.grin("pastebin", "--computer", "base", "--name", "ann/door", "run", "AbCd1234");
        user.environment.remove("GITHUB_TOKEN");
        user.grin("cache", "clean");
        user.has("base/grin/packages/ann/edited/1.0/edited.lua", "hunter2", "base/.settings", "{ pin = 'hunter2' }");
        addComputer("base", SERVE);

        String output = grinGet(
                Engine.JAVA,
                "install ann/edited",
                "install ann/secret",
                "install ann/door",
                "install ann/parts",
                "install ann/parts --include lib/a.lua",
                """
                lua local client = grin._load("rednet.client")
                for _, path in ipairs({ ".settings", "/.settings", "files/../.settings", "grin/grin.lock",
                    "packages/ann/secret.json", "packages/ann/door.json" }) do
                    assert(not grin._load("task").run(client.read, client.connect("base"), path))
                end
                """);

        assertThat(output)
                .contains("ann/edited 1.0: its file edited.lua was changed on the server.")
                .contains("only a part of it. Try: grin-get install ann/parts --include \"lib/**\"");
        assertThat(lockedOn("client").names()).as(output).containsExactly("ann/parts/1.0");
        assertThat(filesOf("client/grin/packages/ann/parts/1.0/lib")).containsOnlyKeys("a.lua");
    }

    @ParameterizedTest
    @EnumSource
    void aPrivatePackageGoesOutWhenToldToAndStaysPrivate(Engine engine) {
        user.github.repository("ann/secret").makePrivate();
        user.github.release("ann/secret", "1.0", "secret.lua", "print(1)");
        putGrinOn("base");
        user.has("base/get.lua", "settings.set('grin.github_token', ...) assert(grin.install('ann/secret'))");
        String storage = user.github.storage.url().replace("http://", "");
        user.grin("run", "--computer", "base", "--stock", "--allow-host", storage, "get", StandInGitHub.TOKEN);
        addComputer("base", "shell.run('grin-get serve base --private')");

        assertThat(grinGet(engine, "install ann/secret")).contains("+ ann/secret 1.0");

        String hash = lockedOn("base").get("ann/secret/1.0").asObject().getString("sha256", "");
        assertThat(user.folder.resolve("base/grin/private.txt")).hasContent(hash);
        assertThat(user.folder.resolve("client/grin/private.txt")).hasContent(hash);
    }

    @Test
    void aPinnedHashIsMetOnlyByProofOrByAServerWithTheKey() {
        user.github.release("ann/zip", "1.0", "zip.lua", "print(1)");
        user.github.repository("ann/one").release("1.0", "x", "").asset("one.lua", "print(1)");
        installOnServer("ann/zip ann/one");
        user.has("client/project/grin.json", "{\"dependencies\": \"ann/zip\"}");
        user.grin("lock", "client/project");
        user.grin("cache", "clean");
        addComputer("base", SERVE);
        addComputer("vault", KEY + "shell.run('grin-get serve vault')");
        user.grin("install", "--computer", "vault", "ann/zip");
        user.grin("cache", "clean");
        JsonObject locked = lockedOn("base");

        String output = grinGet(
                Engine.JAVA,
                "install ann/zip --sha256 "
                        + locked.get("ann/zip/1.0").asObject().getString("sha256", ""),
                "sync project --frozen",
                "install ann/one --sha256 " + "0".repeat(64),
                "lua assert(#grin.list() == 0)",
                "install ann/one --sha256 "
                        + locked.get("ann/one/1.0").asObject().getString("sha256", ""),
                "lua " + KEY + "settings.set('grin.servers', 'rednet:vault')",
                "sync project --frozen");

        assertThat(output).contains("cannot be checked against the hash", "+ ann/one 1.0", "+ ann/zip 1.0");
    }

    @Test
    void aClientFollowsTheServersUpgradesAndCanBeStopped() {
        user.has("base/old/grin.json", "{\"name\": \"ann/app\", \"version\": \"1.0\"}", "base/old/app.lua", "");
        user.has("base/new/grin.json", "{\"name\": \"ann/app\", \"version\": \"1.1\"}", "base/new/app.lua", "");
        putGrinOn("base");
        addComputer("base", """
                assert(grin.install("/old"))
                parallel.waitForAll(function() shell.run("grin-get serve base") end, function()
                    rednet.receive("upgrade")
                    assert(grin.install("/new"))
                    rednet.send(0, "", "upgraded")
                end)
                """);

        String output = grinGet(
                Engine.JAVA,
                "install ann/app",
                "lua rednet.send(1, '', 'upgrade') rednet.receive('upgraded')",
                "list --outdated",
                "upgrade",
                """
                lua settings.set("grin.servers", "rednet:gone")
                parallel.waitForAll(function() print(pcall(grin.install, "ann/other")) end, function()
                    repeat until coroutine.yield() == "timer"
                    os.queueEvent("terminate")
                end)
                """);

        assertThat(output).contains("ann/app 1.0 -> 1.1", "- ann/app 1.0\n+ ann/app 1.1", "false\tTerminated");
    }

    @Test
    void withAKeyNothingIsAnsweredTwiceOrToAStranger() throws GeneralSecurityException {
        publishApp("1.0", 1);
        installOnServer("ann/app");
        addComputer("base", KEY + SERVE);
        putGrinOn("client");

        String output = play(Engine.PORTABLE, KEY + """
                local client, run = grin._load("rednet.client"), grin._load("task").run
                local function read() return pcall(run, client.read, client.connect("base"), "index.json") end
                local send, request, reply = rednet.send
                function rednet.send(to, message, ...) request = message return send(to, message, ...) end
                rednet.open("top")
                parallel.waitForAll(function() assert(read()) end, function() _, reply = rednet.receive("grin") end)
                print(request.mac .. " " .. request.header:gsub("\\n", "|"))
                for _, wait in ipairs({ 0, 15, 100 }) do
                    sleep(wait)
                    send(1, request, "grin")
                    assert(not rednet.receive("grin", 2), "a replayed request was answered")
                end
                function rednet.send() os.queueEvent("rednet_message", 1, reply, "grin") end
                assert(not read(), "a replayed reply was accepted")
                rednet.send = send
                settings.set("grin.rednet_key", "a guess")
                print((select(2, read())))
                """);

        String[] signed = output.lines().findFirst().orElseThrow().split(" ", 2);
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("correct horse".getBytes(UTF_8), "HmacSHA256"));
        assertThat(HexFormat.of()
                        .formatHex(mac.doFinal(signed[1].replace('|', '\n').getBytes(UTF_8))))
                .isEqualTo(signed[0]);
        assertThat(output).contains("Nothing answered.", "grin.rednet_key");
    }

    @Test
    void aComputerUpgradesGrinFromItsServer() {
        putGrinOn("client");
        putGrinOn("base");
        addComputer("base", SERVE);
        String passForOlder = "grin.VERSION = '2.0.9' fs.delete('grin/help')\n";

        String output = play(Engine.PORTABLE, USE_SERVER + passForOlder + "shell.run('grin-get upgrade --self')");

        assertThat(output).contains("Upgraded Grin 2.0.9 to", "from rednet:base");
        assertThat(user.folder.resolve("client/grin/help/grin-get.txt")).exists();
    }

    @Test
    void aFloppyBringsGrinToABareComputer() {
        publishApp("1.0", 1);
        installOnServer("ann/app");
        Path floppy = user.folder.resolve("floppy");
        user.has("floppy/label", "");
        user.grin("run", "--computer", "base", "--attach", "left=drive:floppy", "grin-get", "floppy", "base");
        computers.get(0).asObject().get("attach").asObject().add("left", "drive:floppy");
        addComputer("base", LOSSY + KEY + SERVE);

        String output = play(
                Engine.PORTABLE,
                KEY + "shell.run('/disk/get-grin') shell.run('grin-get install app') shell.run('app')");

        assertThat(output).contains("is ready", "Hello from app");
        assertThat(user.grin("verify", "--computer", "client")).isEqualTo("Every file is as it was installed.");
        assertThat(User.read(user.folder.resolve("client/.settings"))).contains("rednet:base");
        assertThat(User.read(floppy.resolve("get-grin")).length()).isLessThan(15_000);
    }
}
