package grin.lua;

import static grin.lua.LuaConversions.fromText;

import grin.archive.Tree;
import grin.core.Grin;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Text;
import grin.source.Scripts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/**
 * One extension file, with the sources and commands that it registered. It runs on its own computer until it is closed,
 * so nothing that it does can break another extension.
 */
final class LoadedExtension {
    /** The time limit for loading and for {@code match}. It is short because every command waits for them. */
    private static final Duration LOAD_TIMEOUT = Duration.ofSeconds(30);

    private record Registered(List<Scripts.Extension> sources, List<LuaCommand> commands) {}

    private final Path file;
    private final Listener listener;
    private final Sandbox sandbox;
    private final Registered registered;

    /** Runs the file, and fails if it does. */
    LoadedExtension(Path file, Grin grin) {
        this.file = file;
        listener = grin.listener();
        sandbox = new Sandbox(ExtensionApi.computer(grin, file), String.valueOf(file.getFileName()), listener);
        try {
            registered = sandbox.call(LOAD_TIMEOUT, this::read, "load");
        } catch (GrinException e) {
            sandbox.close();
            throw e;
        }
    }

    static String skippedWarning(Path file, GrinException reason) {
        return "The extension " + file + " is broken, and is left out: " + reason.getMessage();
    }

    private Registered read(LuaValue lists) {
        Registered found = new Registered(new ArrayList<>(), new ArrayList<>());
        LuaValue sources = lists.rawget("sources");
        for (int i = 1; i <= sources.rawlen(); i++) {
            found.sources.add(
                    new LuaSource(i, sources.rawget(i).rawget("priority").toint()));
        }
        LuaValue commands = lists.rawget("commands");
        for (int i = 1; i <= commands.rawlen(); i++) {
            LuaValue command = commands.rawget(i);
            found.commands.add(new LuaCommand(
                    LuaConversions.string(command.rawget("name")),
                    Text.fromBytes(LuaConversions.string(command.rawget("description"))),
                    file));
        }
        return found;
    }

    List<Scripts.Extension> sources() {
        return registered.sources;
    }

    List<LuaCommand> commands() {
        return registered.commands;
    }

    void close() {
        sandbox.close();
    }

    private final class LuaSource implements Scripts.Extension {
        private final LuaValue index;
        private final int priority;
        private final Map<String, Boolean> matched = new ConcurrentHashMap<>();

        LuaSource(int index, int priority) {
            this.index = LuaValue.valueOf(index);
            this.priority = priority;
        }

        @Override
        public int priority() {
            return priority;
        }

        /**
         * An extension is asked about every spec, so a failure here is only a warning and must not stop other installs.
         */
        @Override
        public boolean matches(String spec) {
            return matched.computeIfAbsent(spec, asked -> {
                try {
                    return sandbox.isRunning()
                            && sandbox.call(LOAD_TIMEOUT, LuaValue::toboolean, "match", index, fromText(spec));
                } catch (GrinException e) {
                    listener.warning(skippedWarning(file, e));
                    return false;
                }
            });
        }

        @Override
        public List<String> versions(String spec) {
            return call(
                    list -> LuaConversions.strings(list).stream()
                            .map(Text::fromBytes)
                            .toList(),
                    "versions",
                    spec,
                    null);
        }

        @Override
        public Tree fetch(String spec, @Nullable String version) {
            return call(LuaConversions::tree, "fetch", spec, version);
        }

        private <T> T call(Function<LuaValue, T> reader, String function, String spec, @Nullable String version) {
            try {
                return sandbox.call(Sandbox.WORK_TIMEOUT, reader, function, index, fromText(spec), fromText(version));
            } catch (GrinException e) {
                throw e.about("the extension " + file + " failed in " + function);
            }
        }
    }
}
