package grin.lua;

import grin.archive.Tree;
import grin.core.Failures;
import grin.core.Grin;
import grin.disk.MemoryDisk;
import grin.model.GrinException;
import grin.source.Scripts;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;

/**
 * Runs the user's own Lua: the files in the extensions folder, which add sources and commands, and the {@code before}
 * and {@code after} scripts of URL rules. Each runs on its own emulated computer, and a broken extension is skipped
 * with a warning. Every command creates this class, so it loads no Lua runtime until there is Lua to run.
 */
@API(status = API.Status.STABLE)
public final class Extensions implements Scripts {
    private final Grin grin;
    private final boolean withSources;
    private final List<LoadedExtension> running = new ArrayList<>();

    /** Creates the extensions of one Grin. Pass this constructor to {@link grin.core.Setup#extensions}. */
    public Extensions(Grin grin) {
        this(grin, true);
    }

    private Extensions(Grin grin, boolean withSources) {
        this.grin = grin;
        this.withSources = withSources;
    }

    /** Returns the commands that the extensions register, by name. If two share a name, the earlier file's is kept. */
    @API(status = API.Status.INTERNAL)
    public Map<String, LuaCommand> commands() {
        Map<String, LuaCommand> commands = new TreeMap<>();
        try {
            for (LoadedExtension extension : load()) {
                for (LuaCommand command : extension.commands()) {
                    LuaCommand earlier = commands.putIfAbsent(command.name(), command);
                    if (earlier != null) {
                        grin.listener()
                                .warning(command.file() + ": its command " + command.name() + " is left out, as "
                                        + earlier.file().getFileName() + " has one of that name.");
                    }
                }
            }
        } finally {
            close();
        }
        return commands;
    }

    @Override
    public List<Extension> extensions() {
        List<Extension> sources = new ArrayList<>();
        if (withSources) {
            for (LoadedExtension extension : load()) {
                sources.addAll(extension.sources());
            }
        }
        return sources;
    }

    private synchronized List<LoadedExtension> load() {
        List<LoadedExtension> loaded = new ArrayList<>();
        for (Path file : files()) {
            try {
                loaded.add(new LoadedExtension(file, isolatedGrin()));
            } catch (GrinException e) {
                grin.listener().warning(LoadedExtension.skippedWarning(file, e));
            }
        }
        running.addAll(loaded);
        return loaded;
    }

    private List<Path> files() {
        Path folder = grin.config().home().extensions();
        List<Path> files = new ArrayList<>();
        if (!Files.isDirectory(folder)) {
            return files;
        }
        try (DirectoryStream<Path> all = Files.newDirectoryStream(folder)) {
            for (Path file : all) {
                String name = String.valueOf(file.getFileName());
                if (name.toLowerCase(Locale.ROOT).endsWith(".lua") && !name.startsWith(".")) {
                    files.add(file);
                }
            }
        } catch (IOException e) {
            grin.listener()
                    .warning("The extensions are left out. " + Failures.of(e).getMessage());
        }
        files.sort(null);
        return files;
    }

    /**
     * Returns a Grin on an empty disk in memory. It does not use extensions' sources, which could otherwise deadlock by
     * waiting for each other or for themselves.
     */
    private Grin isolatedGrin() {
        return Grin.builder(new MemoryDisk())
                .config(grin.config())
                .listener(grin.listener())
                .offline(grin.isOffline())
                .allowHosts(grin.allowedHosts())
                .scripts(grin.runsScripts())
                .hooks(Emulator::runHook)
                .extensions(inner -> new Extensions(inner, false))
                .build();
    }

    @Override
    public Map<String, String> before(String rule, String lua, Map<String, String> parts) {
        return grin.runsScripts()
                ? new RuleScript(isolatedGrin(), rule).before(lua, parts)
                : Scripts.super.before(rule, lua, parts);
    }

    @Override
    public Tree after(String rule, String lua, Map<String, String> parts, Tree files) {
        return grin.runsScripts()
                ? new RuleScript(isolatedGrin(), rule).after(lua, parts, files)
                : Scripts.super.after(rule, lua, parts, files);
    }

    @Override
    public synchronized void close() {
        for (LoadedExtension extension : running) {
            extension.close();
        }
        running.clear();
    }
}
