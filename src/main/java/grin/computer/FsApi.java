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

/** The native part of {@code fs}. */
final class FsApi {
    /** Stands for no limit, and still adds and subtracts exactly. */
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
        define("getName", args -> Values.of(GamePath.name(args.string(1))));
        define("getDir", args -> Values.of(GamePath.parent(args.string(1))));
        define("list", args -> Values.of(files.list(args.string(1))));
        define("exists", args -> Values.of(files.stat(args.string(1)) != null));
        define("isDir", args -> {
            Disk.Stat stat = files.stat(args.string(1));
            return Values.of(stat != null && stat.folder());
        });
        define("isReadOnly", args -> Values.of(files.isReadOnly(args.string(1))));
        define("getSize", args -> Values.of(files.existing(args.string(1)).size()));
        define("attributes", args -> attributes(args.string(1)));
        define("getDrive", args -> {
            String label = files.driveLabel(args.string(1));
            return files.stat(args.string(1)) == null ? LuaValue.NONE : Values.of(label);
        });
        define("getFreeSpace", args -> Values.of(Math.min(UNLIMITED, files.freeSpace(args.string(1)))));
        define("getCapacity", args -> {
            OptionalLong capacity = files.capacity(args.string(1));
            return capacity.isPresent() ? Values.of(Math.min(UNLIMITED, capacity.getAsLong())) : LuaValue.NIL;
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
        return Values.of(GamePath.combine(parts));
    }

    private Table attributes(String path) throws IOException {
        Disk.Stat stat = files.existing(path);
        return new Table()
                .with("size", Values.of(stat.size()))
                .with("isDir", Values.of(stat.folder()))
                .with("isReadOnly", Values.of(files.isReadOnly(path)))
                .with("created", Values.of(stat.created()))
                .with("modified", Values.of(stat.modified()))
                .with("modification", Values.of(stat.modified()));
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
            return Values.all(null, FileHandle.messageOf(e));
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
