package grin.scene;

import grin.computer.JavaToLua;
import grin.computer.Peripheral;
import java.util.List;
import java.util.Map;

/** A turtle's crafting table. The emulator knows no recipes, so crafting always fails, and says why. */
final class Workbench implements Peripheral {
    private static final Map<String, Method> METHODS =
            Map.of("craft", (caller, arguments) -> JavaToLua.all(false, "Crafting is not emulated"));

    @Override
    public List<String> types() {
        return List.of("workbench");
    }

    @Override
    public Map<String, Method> methods() {
        return METHODS;
    }
}
