package grin.lua;

import static grin.lua.Values.fromText;

import grin.archive.Tree;
import grin.core.Grin;
import grin.model.GrinException;
import grin.model.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/** Runs a URL rule's Lua on a stock computer, which is also what the portable engine gives it. */
record RuleScript(Grin grin, String rule) {
    Map<String, String> before(String lua, Map<String, String> parts) {
        return run("before", lua, parts, LuaValue.NIL, table -> {
            Map<String, String> changed = new HashMap<>();
            for (LuaValue name : table.checktable().keys()) {
                changed.put(Text.fromBytes(Values.string(name)), Text.fromBytes(Values.string(table.rawget(name))));
            }
            return changed;
        });
    }

    Tree after(String lua, Map<String, String> parts, Tree files) {
        return run("after", lua, parts, Values.table(files), Values::tree);
    }

    private <T> T run(
            String step, String lua, Map<String, String> parts, LuaValue files, Function<LuaValue, T> reader) {
        LuaTable table = new LuaTable();
        parts.forEach((name, part) -> table.rawset(fromText(name), fromText(part)));
        try (Sandbox sandbox = new Sandbox(Emulator.stock(grin), rule, grin.listener())) {
            return sandbox.call(Sandbox.LONGEST_WORK, reader, "rule", fromText(step), fromText(lua), table, files);
        } catch (GrinException e) {
            throw e.about("the Lua of the rule \"" + rule + "\" failed");
        }
    }
}
