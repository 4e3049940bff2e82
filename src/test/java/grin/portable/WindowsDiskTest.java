package grin.portable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.disk.MemoryDisk;
import grin.kit.Lua;
import grin.kit.User;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Packages whose names a Windows disk changes, on both engines. */
class WindowsDiskTest {
    private static final String ROOT = "grin/packages/u/app/1";

    @AutoClose
    private final User user = new User();

    /** Ignores letter case and trailing dots, and keeps the spelling that a name first had. */
    private record WindowsDisk(Disk disk) implements Disk {
        private String stored(String path) {
            String stored = "";
            for (String name : GamePath.segments(path)) {
                stored = LetterCase.resolve(disk, stored, name.replaceFirst("\\.+$", ""));
            }
            return stored;
        }

        @Override
        public Stat stat(String path) throws IOException {
            return disk.stat(stored(path));
        }

        @Override
        public List<String> list(String path) throws IOException {
            return disk.list(stored(path));
        }

        @Override
        public SeekableByteChannel open(String path, Mode mode) throws IOException {
            return disk.open(stored(path), mode);
        }

        @Override
        public void makeDir(String path) throws IOException {
            disk.makeDir(stored(path));
        }

        @Override
        public void move(String from, String to) throws IOException {
            disk.move(stored(from), stored(to));
        }

        @Override
        public void delete(String path) throws IOException {
            disk.delete(stored(path));
        }
    }

    @BeforeEach
    void publish() {
        user.github.release("u/app", "1", "Lib/a.lua", "return 1", "lib/b.lua", "return 2", "notes.", "");
        user.github.release("u/nul", "1", "a.lua", "");
        user.github.release("u/device", "1", "lib/Aux.lua", "");
        user.github.release("u/twice", "1", "a", "", "a./b", "");
    }

    @Test
    void theJavaCoreWritesOneSpellingOrNamesTheCause() throws IOException {
        Disk disk = new WindowsDisk(new MemoryDisk());
        Grin grin = user.library(disk).build();
        assertThatThrownBy(() -> grin.install("u/nul")).hasMessageContaining("Windows, which cannot store \"nul\"");
        assertThatThrownBy(() -> grin.install("u/device")).hasMessageContaining("name of a device");
        assertThatThrownBy(() -> grin.install("u/twice")).hasMessageContaining("collides with \"a\"");
        assertThat(disk.list("")).isEmpty();

        grin.install("u/app");
        assertThat(disk.list(ROOT)).containsExactly("Lib", "notes");
        assertThat(grin.verify()).isEmpty();
    }

    @Test
    void thePortableEngineDoesTheSame() throws IOException {
        Disk disk = new WindowsDisk(Engines.diskWithGrin());
        String output = Lua.run(Engines.stock(user, disk), """
                shell.run("/grin/bin/grin-startup.lua")
                for _, name in ipairs({ "u/nul", "u/device", "u/twice" }) do
                    print(select(2, grin.install(name)))
                end
                assert(grin.install("u/app"))
                print(#assert(grin.verify()) .. " problems")
                """).output();
        assertThat(output.replaceAll("\\s+", " "))
                .contains("cannot store \"nul\"", "name of a device", "collides with \"a\"", " 0 problems");
        assertThat(disk.list(ROOT)).containsExactly("Lib", "notes");
    }

    @Test
    void anyOtherDiskGetsTheNamesAsTheyAre() throws IOException {
        Disk disk = new MemoryDisk();
        user.library(disk).build().install("u/app", "u/nul", "u/device", "u/twice");
        assertThat(disk.list(ROOT)).containsExactly("Lib", "lib", "notes.");
    }
}
