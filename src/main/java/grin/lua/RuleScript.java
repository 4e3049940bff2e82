package grin.lua;

import static grin.lua.LuaConversions.fromText;

import grin.archive.Tree;
import grin.core.Grin;
import grin.model.GrinException;
import grin.model.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/**
 * Runs the {@code before} and {@code after} Lua of one URL rule. Each call gets a fresh stock computer, so the script
 * sees the same globals as under the portable engine. A failure names the rule.
 */
record RuleScript(Grin grin, String rule) {
    Map<String, String> before(String lua, Map<String, String> parts) {
        return run("before", lua, parts, LuaValue.NIL, table -> {
            Map<String, String> changed = new HashMap<>();
            for (LuaValue name : table.checktable().keys()) {
                changed.put(
                        Text.fromBytes(LuaConversions.string(name)),
                        Text.fromBytes(LuaConversions.string(table.rawget(name))));
            }
            return changed;
        });
    }

    Tree after(String lua, Map<String, String> parts, Tree files) {
        return run("after", lua, parts, LuaConversions.table(files), LuaConversions::tree);
    }

    private <T> T run(
            String step, String lua, Map<String, String> parts, LuaValue files, Function<LuaValue, T> reader) {
        LuaTable table = new LuaTable();
        parts.forEach((name, part) -> table.rawset(fromText(name), fromText(part)));
        try (Sandbox sandbox = new Sandbox(Emulator.stock(grin), rule, grin.listener())) {
            return sandbox.call(Sandbox.WORK_TIMEOUT, reader, "rule", fromText(step), fromText(lua), table, files);
        } catch (GrinException e) {
            throw e.about("the Lua of the rule \"" + rule + "\" failed");
        }
    }
}
