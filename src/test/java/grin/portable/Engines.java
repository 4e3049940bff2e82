package grin.portable;

import grin.computer.ComputerBuilder;
import grin.core.Grin;
import grin.disk.Disk;
import grin.kit.Disks;
import grin.kit.User;
import grin.lua.Emulator;
import grin.store.RuntimeFiles;
import java.time.Duration;

/** A computer for each engine, pointed at a user's stand-in GitHub. */
public final class Engines {
    private Engines() {}

    /** A disk that holds Grin, as the bootstrap leaves it. */
    public static Disk diskWithGrin() {
        return Disks.of(Disks.contents(RuntimeFiles.IMAGE));
    }

    public static Grin core(User user, Disk disk) {
        return user.library(disk)
                .allowHosts(user.github.hosts())
                .hooks(Emulator::runHook)
                .build();
    }

    public static ComputerBuilder java(User user, Disk disk) {
        return patient(Emulator.withGrin(core(user, disk)));
    }

    /** An unmodified computer. It has Grin only if the disk does. */
    public static ComputerBuilder stock(User user, Disk disk) {
        return patient(Emulator.stock(core(user, disk))).setting("grin.pastebin", user.github.web.url());
    }

    private static ComputerBuilder patient(ComputerBuilder computer) {
        return computer.timeout(Duration.ofMinutes(3)).watchdog(Duration.ofMinutes(1), Duration.ofSeconds(5));
    }
}
