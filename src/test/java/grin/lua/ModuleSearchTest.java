package grin.lua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import grin.core.Grin;
import grin.disk.MemoryDisk;
import grin.kit.User;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.luaj.vm2.Globals;
import org.luaj.vm2.lib.jse.JsePlatform;

/** The layout's rules for {@code require}, on a host that has no CraftOS. */
class ModuleSearchTest {
    @AutoClose
    private final User user = new User();

    @Test
    void namesPrivateFilesSubmodulesAndFixedPathsHold() throws IOException {
        user.github.release("k/Engine", "1.0", "init.lua", "return 'engine'");
        user.github.release(
                "k/cc-gui",
                "1.0",
                "grin.json",
                "{\"dependencies\": \"k/Engine\"}",
                "main.lua",
                "return require('config') .. require('/usr/lib/f') .. require('vendor.motor')",
                "config.lua",
                "return 'config '",
                "parts/f.lua",
                "return 'f '");
        MemoryDisk disk = new MemoryDisk();
        Grin grin = user.library(disk).build();
        grin.install("k/cc-gui");
        JsonObject lock =
                Json.parse(new String(disk.read("grin/grin.lock"), UTF_8)).asObject();
        lock.get("packages").asObject().get("k/cc-gui/1.0").asObject().set("layout", Json.parse("""
                {"names": ["gui"], "private": ["config.lua"], "paths": {"usr/lib": "parts"},
                 "submodules": {"vendor/motor": "k/Engine"}}"""));
        disk.write("grin/grin.lock", lock.toString().getBytes(UTF_8));
        Globals globals = JsePlatform.standardGlobals();
        GrinTable.install(globals, grin);

        assertThat(globals.load("return require('gui.main')").call().tojstring())
                .isEqualTo("config f engine");
        assertThat(globals.load("return pcall(require, 'config') or pcall(require, '/usr/lib/f')")
                        .call()
                        .toboolean())
                .isFalse();
    }
}
