package grin.vm;

import static org.assertj.core.api.Assertions.assertThat;

import grin.disk.ResourceDisk;
import grin.kit.Disks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.compiler.DumpState;
import org.luaj.vm2.compiler.GameCompiler;

class PrecompiledTest {
    private static byte[] dump(Prototype function) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        DumpState.dump(function, out, false);
        return out.toByteArray();
    }

    @Test
    void theRomIsPrecompiledToWhatTheCompilerMakesOfIt() throws IOException {
        Map<String, String> files = Disks.contents(new ResourceDisk("grin/rom"));
        files.keySet().removeIf(path -> !path.endsWith(".lua") || path.startsWith("spec/"));
        assertThat(files).containsKey("bios.lua");
        for (Map.Entry<String, String> file : files.entrySet()) {
            LuaString source = Latin1.lua(file.getValue());
            LuaString name = Latin1.lua("@" + file.getKey());
            assertThat(dump(Precompiled.builtIn(source, name)))
                    .as(file.getKey())
                    .isEqualTo(dump(GameCompiler.compile(source, name, () -> {})));
            assertThat(Precompiled.builtIn(Latin1.lua(file.getValue() + " "), name))
                    .isNull();
        }
    }
}
