package grin.computer;

import grin.disk.FolderDisk;
import grin.kit.Lua;
import grin.kit.Specs;
import grin.net.AddressPolicy;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

class RomSpecTest {
    /** The specs need the {@code http} API but no network, so the host answers whatever they leave unstubbed. */
    @TestFactory
    Stream<DynamicNode> specs() {
        return Specs.tests(
                () -> Lua.computer()
                        .http(AddressPolicy.PUBLIC_ONLY, Map.of())
                        .route(url -> Route.answer(new byte[0]))
                        .mount("spec", new FolderDisk(Path.of("rom/spec"))),
                "spec");
    }
}
