package grin.cli;

import com.eclipsesource.json.JsonObject;
import grin.core.CommandWords;
import grin.core.Config;
import grin.core.Grin;
import grin.core.Key;
import grin.core.Setting;
import grin.disk.MemoryDisk;
import grin.lua.Extensions;
import grin.lua.LuaCommand;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The commands that the user added: aliases from the configuration, and commands from Lua extensions. They can never
 * hide a command of Grin's first release, and extensions are loaded only when one is looked for.
 */
final class UserCommands {
    private final Config config;
    private final ProgressReporter reporter;
    private final JsonObject aliases;
    private final List<String> expanded = new ArrayList<>();
    private @Nullable Map<String, LuaCommand> registered;

    UserCommands(Invocation invocation, ProgressReporter reporter) {
        this.config = Config.load(invocation.environment());
        this.reporter = reporter;
        config.warnings().forEach(reporter::warning);
        this.aliases = config.object(Setting.ALIASES);
    }

    /** Returns the arguments that an alias stands for, or null if there is no such alias. A cycle is an error. */
    @Nullable
    List<String> expand(String name) {
        if (aliases.get(name) == null) {
            return null;
        }
        boolean isCycle = expanded.contains(name);
        expanded.add(name);
        try {
            if (isCycle) {
                throw GrinException.invalid("it leads back to itself: " + String.join(" -> ", expanded) + ".");
            }
            List<String> written = Objects.requireNonNullElse(new Fields(aliases).texts(name), List.of());
            List<String> words =
                    aliases.get(name).isString() ? CommandWords.split(written.get(0)) : new ArrayList<>(written);
            if (!words.isEmpty() && words.get(0).equals("grin")) {
                words.remove(0);
            }
            if (words.isEmpty()) {
                throw GrinException.invalid("it is empty.");
            }
            return words;
        } catch (GrinException e) {
            throw GrinException.invalid("The alias " + name + " cannot be used: " + e.getMessage()
                    + "\nChange it with grin config set aliases." + name + " COMMAND.");
        }
    }

    /** Whether the user has a command of this name, other than an alias that is being expanded. */
    boolean has(String name) {
        return aliases.get(name) != null
                ? !expanded.contains(name)
                : registered().containsKey(name);
    }

    @Nullable
    ExtensionCommand named(String name) {
        LuaCommand command = registered().get(name);
        return command == null ? null : new ExtensionCommand(command);
    }

    private Map<String, LuaCommand> registered() {
        if (registered == null) {
            Grin grin = Grin.builder(new MemoryDisk())
                    .config(config)
                    .listener(reporter)
                    .build();
            registered = new TreeMap<>();
            for (LuaCommand command : new Extensions(grin).commands().values()) {
                if (Commands.isReserved(command.name())) {
                    reporter.warning(command.file() + ": its command " + command.name()
                            + " is left out, as Grin has one of that name.");
                } else {
                    registered.put(command.name(), command);
                }
            }
        }
        return registered;
    }

    /** Returns each command's summary by name. An alias hides an extension's command of the same name. */
    Map<String, String> summaries() {
        Map<String, String> all = new TreeMap<>();
        registered().forEach((name, command) -> all.put(name, Text.printable(command.description())));
        for (String name : aliases.names()) {
            if (!Commands.isReserved(name)) {
                all.put(name, "Alias for: " + ConfigCommand.text(config.shown(new Key(Setting.ALIASES, name)), " "));
            }
        }
        return all;
    }
}
