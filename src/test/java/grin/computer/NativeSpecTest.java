package grin.computer;

import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.kit.Lua;
import grin.kit.Specs;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class NativeSpecTest {
    private static final Disk SPECS = new FolderDisk(Path.of("src/test/resources/computer/spec"));

    @TestFactory
    Stream<DynamicNode> inMemory() {
        return Specs.tests(() -> Lua.computer().mount("spec", SPECS), "spec");
    }

    @TestFactory
    Stream<DynamicNode> inAFolder(@TempDir Path folder) {
        return Specs.tests(() -> Lua.computer(new FolderDisk(folder)).mount("spec", SPECS), "spec/fs_spec.lua");
    }
}
