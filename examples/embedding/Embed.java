import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import grin.lua.GrinTable;
import grin.model.GrinException;
import grin.model.Listener;
import java.nio.file.Path;
import org.luaj.vm2.Globals;
import org.luaj.vm2.lib.jse.JsePlatform;

/** Grin inside another program. From the project's top: java -cp target/grin.jar examples/embedding/Embed.java DIR */
public final class Embed {
    private Embed() {}

    public static void main(String[] arguments) {
        String spec = arguments.length > 1 ? arguments[1] : "./examples/hello";
        fromJava(Path.of(arguments[0]), spec);
        fromLua(new MemoryDisk(), spec);
    }

    /** Changes a computer's folder, and tells failures apart by their kind. */
    private static void fromJava(Path computer, String spec) {
        Listener progress = new Listener() {
            @Override
            public void downloaded(String what) {
                System.out.println("fetched " + what);
            }
        };
        Grin grin = Grin.builder(computer).listener(progress).build();

        grin.install(spec);
        for (InstalledPackage installed : grin.list()) {
            System.out.println(installed + " is in " + installed.path());
        }
        try {
            grin.remove("greeting");
        } catch (GrinException e) {
            System.out.println(e.kind() + ": " + e.getMessage());
        }
        System.out.println("removed " + grin.removeAll().removed());
    }

    /** Gives stock LuaJ the grin table, over any implementation of Disk. */
    private static void fromLua(Disk disk, String spec) {
        Grin grin = Grin.builder(disk).build();
        grin.install(spec);

        Globals globals = JsePlatform.standardGlobals();
        GrinTable.install(globals, grin);
        globals.load("""
                print(#grin.list() .. " packages")
                print(require("greeting").to("LuaJ"))
                """).call();
    }
}
