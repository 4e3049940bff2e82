package example;

import grin.core.Grin;
import grin.lua.Emulator;
import grin.lua.GrinTable;
import grin.lua.Host;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Gives a host's computers the global {@code grin}. This is the class to copy into a mod. */
final class GrinMod implements AutoCloseable {
    private static final long DISK_CAPACITY = 1_000_000;

    private final ExecutorService workers = Executors.newCachedThreadPool();
    private final Path home;

    /** All computers share the download cache and the {@code config.json} in this folder. */
    GrinMod(Path home) {
        this.home = home;
    }

    /** Call this each time that a computer boots, before its first program runs. */
    void addApiTo(Computer computer) {
        Grin grin = Grin.builder(computer.folder())
                .home(home)
                .quota(DISK_CAPACITY)
                .hooks(Emulator::runHook)
                .installers(Emulator::runInstaller)
                .build();

        // With a Host, a download runs on a worker while the Lua that asked for it yields.
        GrinTable.install(computer.globals(), grin, new Host() {
            @Override
            public void inBackground(Runnable work) {
                workers.execute(work);
            }

            @Override
            public void queueEvent(String name) {
                computer.queueEvent(name);
            }
        });
    }

    /** Call this when the server stops. Changes that are under way still finish. */
    @Override
    public void close() {
        workers.shutdown();
    }
}
