package grin.computer;

import grin.disk.Disk;
import grin.disk.FileSystem;
import grin.disk.FileSystem.Access;
import grin.disk.GamePath;
import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.io.IOException;
import java.util.OptionalLong;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements the functions of Lua's {@code fs} API that the game writes in Java, on top of a computer's file system.
 * Failures reach Lua in the game's wording, and never reveal a path of the host.
 */
final class FsApi {
    /** The size reported for a drive without a limit. It is small enough for Lua's doubles to add exactly. */
    private static final long UNLIMITED = 1L << 52;

    private final FileSystem files;
    private final Table table = new Table();

    private FsApi(FileSystem files) {
        this.files = files;
    }

    static Table of(FileSystem files) {
        FsApi api = new FsApi(files);
        api.defineQueries();
        api.defineChanges();
        return api.table;
    }

    private void defineQueries() {
        define("combine", FsApi::combine);
        define("getName", args -> JavaToLua.of(GamePath.name(args.string(1))));
        define("getDir", args -> JavaToLua.of(GamePath.parent(args.string(1))));
        define("list", args -> JavaToLua.of(files.list(args.string(1))));
        define("exists", args -> JavaToLua.of(files.stat(args.string(1)) != null));
        define("isDir", args -> {
            Disk.Stat stat = files.stat(args.string(1));
            return JavaToLua.of(stat != null && stat.folder());
        });
        define("isReadOnly", args -> JavaToLua.of(files.isReadOnly(args.string(1))));
        define("getSize", args -> JavaToLua.of(files.existing(args.string(1)).size()));
        define("attributes", args -> attributes(args.string(1)));
        define("getDrive", args -> {
            String label = files.driveLabel(args.string(1));
            return files.stat(args.string(1)) == null ? LuaValue.NONE : JavaToLua.of(label);
        });
        define("getFreeSpace", args -> JavaToLua.of(Math.min(UNLIMITED, files.freeSpace(args.string(1)))));
        define("getCapacity", args -> {
            OptionalLong capacity = files.capacity(args.string(1));
            return capacity.isPresent() ? JavaToLua.of(Math.min(UNLIMITED, capacity.getAsLong())) : LuaValue.NIL;
        });
    }

    private void defineChanges() {
        define("open", this::open);
        define("makeDir", args -> {
            files.makeDir(args.string(1));
            return LuaValue.NONE;
        });
        define("delete", args -> {
            files.delete(args.string(1));
            return LuaValue.NONE;
        });
        define("move", args -> {
            files.move(args.string(1), args.string(2));
            return LuaValue.NONE;
        });
        define("copy", args -> {
            files.copy(args.string(1), args.string(2));
            return LuaValue.NONE;
        });
    }

    private void define(String name, FileHandle.Operation operation) {
        table.define(name, args -> {
            try {
                return operation.call(args);
            } catch (IOException e) {
                throw new LuaFailure(FileHandle.messageOf(e));
            }
        });
    }

    private static Varargs combine(Args args) {
        String[] parts = new String[Math.max(1, args.count())];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = args.string(i + 1);
        }
        return JavaToLua.of(GamePath.combine(parts));
    }

    private Table attributes(String path) throws IOException {
        Disk.Stat stat = files.existing(path);
        return new Table()
                .with("size", JavaToLua.of(stat.size()))
                .with("isDir", JavaToLua.of(stat.folder()))
                .with("isReadOnly", JavaToLua.of(files.isReadOnly(path)))
                .with("created", JavaToLua.of(stat.created()))
                .with("modified", JavaToLua.of(stat.modified()))
                .with("modification", JavaToLua.of(stat.modified()));
    }

    private Varargs open(Args args) {
        String path = args.string(1);
        String fullMode = args.string(2);
        boolean binary = fullMode.endsWith("b");
        String mode = binary ? fullMode.substring(0, fullMode.length() - 1) : fullMode;
        Access access =
                switch (mode) {
                    case "r" -> Access.READ;
                    case "w", "w+" -> Access.WRITE;
                    case "a" -> Access.APPEND;
                    case "r+" -> Access.UPDATE;
                    default -> throw new LuaFailure("Unsupported mode");
                };
        FileHandle handle;
        try {
            handle = new FileHandle(files.open(path, access), binary);
        } catch (IOException e) {
            return JavaToLua.all(null, FileHandle.messageOf(e));
        }
        if (access == Access.READ || mode.endsWith("+")) {
            handle.readable();
        }
        if (access != Access.READ) {
            handle.writable();
        }
        return (access == Access.APPEND ? handle : handle.seekable()).table();
    }
}
