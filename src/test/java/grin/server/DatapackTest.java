package grin.server;

import static org.assertj.core.api.Assertions.assertThat;

import grin.disk.ResourceDisk;
import grin.kit.Disks;
import grin.kit.User;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DatapackTest {
    private static final String PACK = "world/datapacks/grin";

    @AutoClose
    private final User user = new User();

    private final Path pack = user.folder.resolve(PACK);

    @BeforeEach
    void aDatapackWithUpperCaseNames() {
        user.github.release(
                "Ann/Shapes",
                "V1.0",
                "lib/Shapes/init.lua",
                "return { sides = require 'Shapes.My Square' }",
                "lib/Shapes/My Square.lua",
                "return 4",
                "lib/__x.lua",
                "return 'under'",
                "lib/OldApi",
                "function owner() return __package end");
        user.github.release(
                "Ann/Draw",
                "1.0",
                "bin/Draw.lua",
                """
                local data = fs.open(fs.getDir(shell.getRunningProgram()) .. "/../Data/Art.txt", "r")
                print(require("Shapes").sides, data.readAll(), grin.packageFromExecutable(shell.getRunningProgram()))
                """,
                "Data/Art.txt",
                "art",
                "help/Draw.txt",
                "How to draw",
                "Boot.lua",
                "_G.booted = (_G.booted or 0) + 1",
                "grin.json",
                "{\"dependencies\": \"Ann/Shapes@^1\", \"startup\": \"Boot.lua\"}");
        user.github.release(
                "bob/game",
                "1.0",
                "game.lua",
                "print(require('Shapes').sides)",
                "grin.json",
                "{\"dependencies\": \"Ann/Shapes@^1\"}");
        user.grin("datapack", "ann/draw", "--out", PACK);
        user.github.forgetRequests();
    }

    /** Runs Lua on a stock computer whose ROM has the datapack merged in. */
    private String inGame(String code) {
        Disks.contents(new ResourceDisk("grin/rom")).forEach((path, text) -> {
            if (!path.endsWith("/")) {
                User.write(pack.resolve("data/computercraft/lua"), path, text.getBytes(StandardCharsets.ISO_8859_1));
            }
        });
        return user.lua(code, "--stock", "--rom", PACK, "--allow-host", user.github.storage.host());
    }

    @Test
    void aNewerVersionOnTheDiskComesFirstAndGetsNoWarning() {
        user.github.release("Ann/Draw", "1.1", "bin/Draw.lua", "print('newer')");
        assertThat(inGame("shell.run('grin-get install Ann/Draw@1.1') shell.run('Draw')"))
                .endsWith("newer")
                .doesNotContain("comes first");
    }

    @Test
    void everyNameIsOneThatMinecraftAllows() {
        assertThat(User.files(pack).keySet()).contains("pack.mcmeta").allMatch(path -> path.matches("[a-z0-9._/-]+"));
    }

    @Test
    void packagesWorkFromTheRomAndCostNoDisk() {
        assertThat(inGame("""
                shell.run("Draw")
                print(booted, require "__x", grin.require("Ann/Shapes", "Shapes").sides)
                print(grin.getPackageAPI("ann/shapes", "OldApi").owner(), grin.isPackageInstalled("ann/draw"))
                print(fs.open(help.lookup("Draw"), "r").readAll(), #grin.list(), #grin.verify())
                local root = grin.resolvePackageRoot("Ann/Shapes")
                print(table.concat(fs.list(root .. "/lib"), " "), fs.getName(fs.find(root .. "/l*/S*/My*")[1]))
                fs.copy(root, "copy")
                print(fs.exists("copy/lib/Shapes/My Square.lua"), fs.delete("copy"))
                """).lines().map(line -> line.replaceAll("\\s+", " ")))
                .containsExactly(
                        "4 art Ann/Draw/1.0",
                        "1 under 4",
                        "Ann/Shapes/V1.0 true",
                        "How to draw 2 0",
                        "OldApi Shapes __x.lua My Square.lua",
                        "true");
        assertThat(User.files(user.computer)).containsOnlyKeys("program.lua");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aProgramsOwnMistakeIsBlamedOnItsOwnLine() {
        assertThat(inGame("print(select(2, pcall(function() fs.list('nope') end)))"))
                .isEqualTo("/program.lua:1: /nope: No such file");
    }

    @Test
    void startupsRunOnceAndAfterThePlayersOwn() {
        User.write(user.computer, "startup.lua", "_G.seen = tostring(booted) .. require('Shapes').sides");
        assertThat(inGame("print(seen .. booted)")).isEqualTo("nil41");

        user.grin("install", "ann/shapes");
        assertThat(inGame("print(seen .. booted)")).isEqualTo("nil41");
    }

    @Test
    void aPlayersPackageTakesItsDependencyFromTheRom() {
        user.github.release("Ann/Draw", "2.0", "bin/Draw.lua", "print('two')");

        assertThat(inGame("""
                shell.run("grin-get install bob/game")
                shell.run("game")
                shell.run("grin-get verify")
                print(select(2, grin.remove("ann/draw")))
                assert(grin.install("ann/draw@2"))
                shell.run("Draw")
                assert(grin.remove("ann/draw"))
                shell.run("Draw")
                """)).containsSubsequence("bob/game", "\n4\n", "ann/draw is in the ROM", "two", "art");
        assertThat(User.files(user.computer).keySet()).noneMatch(path -> path.contains("Shapes"));
    }

    @Test
    void aWorldsComputersCountWhatItsDatapackHas() {
        user.has("world/computercraft/ids.json", "{\"computer\": 0}");

        assertThat(user.grin("install", "bob/game", "--world", "world", "--id", "0"))
                .isEqualTo("Computer 0:\n  Installed bob/game 1.0");
        user.grin("verify", "--world", "world", "--all");

        User.delete(pack);
        assertThat(user.grin("sync", "--world", "world", "--all")).contains("Installed Ann/Shapes V1.0");
    }

    @Test
    void theFormatsOfLaterMinecraftsAreDeclaredEvenInAPackThatAnEarlierGrinWrote() {
        User.write(pack, "pack.mcmeta", """
                {
                  "pack": {
                    "description": "Grin for every computer",
                    "pack_format": 15,
                    "supported_formats": [15, 81]
                  }
                }
                """);

        user.grin("datapack", "--out", PACK);

        assertThat(User.read(pack.resolve("pack.mcmeta")))
                .contains("\"supported_formats\": [15, 81]", "\"min_format\": 15", "\"max_format\": 999");
    }

    @Test
    void writingAgainReplacesOnlyGrinsFilesAndAFailureNone() {
        User.write(pack, "data/computercraft/lua/rom/programs/rules.lua", "", "pack.mcmeta", "mine");
        Map<String, String> before = User.files(user.folder);
        assertThat(user.grin("datapack", "bob/game", "--out", PACK, "--dry-run"))
                .contains("Would pack bob/game");
        user.refused("datapack", "ann/gone", "--out", PACK);
        assertThat(user.refused("datapack", "--out", "world")).contains("neither a datapack nor an empty folder");
        assertThat(User.files(user.folder)).isEqualTo(before);

        user.grin("datapack", "--out", PACK);

        assertThat(User.files(pack))
                .containsEntry("pack.mcmeta", "mine")
                .containsKey("data/computercraft/lua/rom/programs/rules.lua");
        assertThat(inGame("print(#grin.list(), grin.engine)")).matches("0\\s+portable");
    }
}
