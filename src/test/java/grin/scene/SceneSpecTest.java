package grin.scene;

import grin.disk.FolderDisk;
import grin.kit.Lua;
import grin.kit.Specs;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** Runs each spec of the hardware in the scene that has its name. */
class SceneSpecTest {
    private static final Path FOLDER = Path.of("src/test/resources/scene");

    @TestFactory
    Stream<DynamicNode> specs() {
        return Stream.of("peripherals", "turtle", "network")
                .flatMap(name -> Specs.tests(
                        () -> new SceneBuilder(FOLDER)
                                .file(FOLDER, name + ".json", FOLDER)
                                .machines(Lua::computer)
                                .applyTo(Lua.computer().fast().mount("spec", new FolderDisk(FOLDER))),
                        "spec/" + name + "_spec.lua"));
    }
}
