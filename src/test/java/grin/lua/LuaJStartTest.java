package grin.lua;

import static org.assertj.core.api.Assertions.assertThat;

import grin.computer.Computer;
import grin.disk.MemoryDisk;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.LuaJClasses;
import grin.vm.Vm;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two threads deadlock if one starts LuaJ with {@code LuaValue} and the other with one of its subclasses. So each way into
 * Lua is taken first, in a class loader of its own, and must start LuaJ through {@link LuaJClasses}.
 */
class LuaJStartTest {
    /** The ways in. It is loaded afresh for each. */
    public static final class Entrances implements Consumer<String> {
        @Override
        public void accept(String name) {
            switch (name) {
                case "vm" -> new Vm().close();
                case "text" -> Latin1.lua("x");
                case "error" -> Objects.requireNonNull(new LuaFailure("x").value());
                case "event" -> Computer.builder(new MemoryDisk()).build().queueEvent("x", 1);
                default -> LuaConversions.fromText("x");
            }
        }
    }

    /** Notes who caused LuaValue's initialisation, which loads a class at its first string. */
    private static final class WatchingLoader extends URLClassLoader {
        final Set<String> starters = new HashSet<>();

        WatchingLoader(URL[] path) {
            super(path, ClassLoader.getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            StackTraceElement[] stack = Thread.currentThread().getStackTrace();
            for (int i = 0; i < stack.length - 1; i++) {
                if (stack[i].getClassName().equals("org.luaj.vm2.LuaValue")
                        && stack[i].getMethodName().equals("<clinit>")) {
                    starters.add(stack[i + 1].getClassName());
                }
            }
            return super.findClass(name);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"vm", "text", "error", "event", "argument"})
    @SuppressWarnings("unchecked")
    void everyWayIntoLuaStartsWithLuaValue(String entrance) throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            path.add(Path.of(entry).toUri().toURL());
        }
        try (WatchingLoader loader = new WatchingLoader(path.toArray(URL[]::new))) {
            ((Consumer<String>) loader.loadClass(Entrances.class.getName())
                            .getConstructor()
                            .newInstance())
                    .accept(entrance);

            assertThat(loader.starters).containsExactly(LuaJClasses.class.getName());
        }
    }
}
