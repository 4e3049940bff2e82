package grin.cli;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.core.Config;
import grin.core.ConfigFile;
import grin.core.ConfigValues;
import grin.core.Home;
import grin.core.Key;
import grin.core.Setting;
import grin.model.GrinException;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin config}: shows, explains and changes the user's settings. It never prints a secret in full. */
@Command(
        description = {
            "Show or change Grin's settings.",
            "",
            "  list              every setting, its value and where that comes from",
            "  get KEY           one value",
            "  set KEY VALUE...  store one. A token that is left out is asked for",
            "  unset KEY         go back to the default",
            "  explain [KEY]     what a key means",
            "  paths             where Grin keeps its files",
            "  guide             a first set-up, by questions",
            ""
        },
        footer = {
            "  grin config set quota 2000000",
            "  grin config set aliases.up upgrade --latest",
            "  grin config set github.token"
        })
final class ConfigCommand extends Subcommand {
    private static final List<String> ACTIONS = List.of("list", "get", "set", "unset", "explain", "paths", "guide");

    @Parameters(
            paramLabel = "list|get|set|unset|explain|paths|guide",
            description = "With its arguments. Default: list.")
    List<String> words = new ArrayList<>();

    @Option(names = "--json", description = "Print the answer of list, get or paths as JSON.")
    boolean json;

    /** The value of an alias may contain options, so {@link #run} finds this command's own options by hand. */
    @Override
    boolean passesArgumentsOn() {
        return true;
    }

    @Override
    int run() {
        String action = words.isEmpty() ? "list" : words.remove(0);
        if (!action.equals("set") || words.isEmpty() || !words.get(0).startsWith(Setting.ALIASES.key + ".")) {
            json |= words.remove("--json");
            verbose |= words.remove("--verbose");
            int index = words.indexOf("--computer");
            if (index >= 0 && index + 1 < words.size()) {
                words.remove(index);
                computer = words.remove(index);
            }
            if (words.contains("--help") || words.contains("-h")) {
                return new Main(invocation()).run(List.of("config", "--help"));
            }
            if (words.stream().anyMatch(word -> word.startsWith("--"))) {
                throw new UsageException("The only option here is --json.");
            }
        }
        switch (action) {
            case "list" -> runWithKeyCount(0, this::list);
            case "get" -> runWithKeyCount(1, () -> get(Key.parse(words.get(0))));
            case "set" -> set();
            case "unset" -> runWithKeyCount(1, () -> unset(words.get(0)));
            case "explain" -> runWithKeyCount(Math.min(words.size(), 1), this::explain);
            case "paths" -> runWithKeyCount(0, this::paths);
            case "guide" -> runWithKeyCount(0, new ConfigWizard(this)::run);
            default -> {
                String suggestion = Text.nearest(action, ACTIONS);
                throw new UsageException("There is no action \"" + action + "\". "
                        + (suggestion != null
                                ? "Did you mean " + suggestion + "?"
                                : "Write one of " + Text.joinAtMost(ACTIONS, 9) + "."));
            }
        }
        return 0;
    }

    private void runWithKeyCount(int keys, Runnable action) {
        if (words.size() != keys) {
            throw new UsageException(keys == 0 ? "This takes no further arguments." : "Name one key.");
        }
        action.run();
    }

    /** Finds Grin's home without loading the configuration, so that this works when the file is damaged. */
    private Home home() {
        return Home.find(invocation().environment());
    }

    private void list() {
        List<Key> keys = new ArrayList<>();
        for (Setting setting : Setting.values()) {
            List<String> members = setting.type == Setting.Type.OBJECT && !json
                    ? config().object(setting).names()
                    : List.of();
            members.forEach(member -> keys.add(new Key(setting, member)));
            if (members.isEmpty()) {
                keys.add(Key.of(setting));
            }
        }
        JsonObject all = new JsonObject();
        List<List<String>> rows = new ArrayList<>();
        for (Key key : keys) {
            all.add(key.toString(), config().shown(key));
            rows.add(List.of(key.toString(), origin(key), text(config().shown(key), ", ")));
        }
        show(all, rows);
    }

    private String origin(Key key) {
        Config.Origin origin = config().origin(key);
        return origin == Config.Origin.ENVIRONMENT
                ? "$" + key.setting().variable
                : origin.name().toLowerCase(Locale.ROOT);
    }

    static String text(JsonValue value, String separator) {
        if (value.isArray()) {
            return String.join(
                    separator,
                    value.asArray().values().stream()
                            .map(item -> text(item, separator))
                            .toList());
        }
        boolean empty = value.isNull() || (value.isObject() && value.asObject().isEmpty());
        return value.isString() ? value.asString() : empty ? "" : value.toString();
    }

    private void get(Key key) {
        JsonValue value = config().shown(key);
        if (value.isNull() && key.member() != null) {
            throw notSet(key);
        } else if (json) {
            printJson(value);
        } else if (!text(value, "").isEmpty()) {
            print(text(value, key.setting().type == Setting.Type.LIST ? "\n" : " "));
        }
    }

    private GrinException notSet(Key key) {
        String suggestion = Text.nearest(
                String.valueOf(key.member()), config().object(key.setting()).names());
        return new GrinException(
                GrinException.Kind.NOT_FOUND,
                key + " is not set. "
                        + (suggestion == null
                                ? "grin config list shows what is."
                                : "Did you mean " + new Key(key.setting(), suggestion) + "?"));
    }

    private void set() {
        if (words.isEmpty()) {
            throw new UsageException("Name a key and its value, as in: grin config set quota 2000000");
        }
        Key key = Key.parse(words.remove(0));
        if (words.isEmpty() && key.setting().type == Setting.Type.SECRET) {
            words.add(Objects.requireNonNullElse(new ConfigWizard(this).ask("Token: ", true), ""));
        }
        if (key.setting() == Setting.ALIASES && Commands.isReserved(String.valueOf(key.member()))) {
            throw GrinException.invalid(key.member() + " is one of Grin's own commands. Choose another name.");
        }
        store(key, words);
    }

    void store(Key key, List<String> typed) {
        new ConfigFile(home())
                .set(key, ConfigValues.read(key, typed, invocation().workingFolder()));
        print("Set " + key + ".");
        noteEnvironmentOverride(key);
    }

    private void unset(String name) {
        if (new ConfigFile(home()).unset(name)) {
            print("Unset " + name + ".");
        } else if (Key.parse(name).member() != null) {
            throw notSet(Key.parse(name));
        } else {
            print(name + " was not set.");
        }
        for (Setting setting : Setting.values()) {
            if (setting.key.equals(name)) {
                noteEnvironmentOverride(Key.of(setting));
            }
        }
    }

    private void noteEnvironmentOverride(Key key) {
        if (config().origin(key) == Config.Origin.ENVIRONMENT) {
            reporter().note("The variable " + key.setting().variable + " is set, and wins over the file.");
        }
    }

    private void explain() {
        List<List<String>> rows = new ArrayList<>();
        if (words.isEmpty()) {
            for (Setting setting : Setting.values()) {
                rows.add(List.of(setting.key + (setting.type == Setting.Type.OBJECT ? ".NAME" : ""), setting.meaning));
            }
            printTable(rows);
            return;
        }
        Key key = Key.parse(words.get(0));
        Setting setting = key.setting();
        String value = text(config().shown(key), ", ");
        print(setting.key + ": " + setting.meaning + ".");
        rows.add(List.of("  Value:", value.isEmpty() ? "not set" : value + " (" + origin(key) + ")"));
        rows.add(List.of("  Default:", setting.usual.isEmpty() ? "none" : setting.usual));
        if (setting.variable != null) {
            rows.add(List.of("  Variable:", setting.variable + ", which wins over the file"));
        }
        rows.add(List.of("  To change:", "grin config set " + setting.key + valueSyntax(setting)));
        printTable(rows);
    }

    private static String valueSyntax(Setting setting) {
        return switch (setting.type) {
            case SECRET -> "";
            case ADDRESS -> " https://HOST";
            case NUMBER -> " NUMBER|none";
            case VERSION -> " VERSION";
            case LIST -> " ITEM...";
            case OBJECT -> ".NAME VALUE";
        };
    }

    private void paths() {
        Home home = home();
        JsonObject paths = new JsonObject()
                .add("config", home.configFile().toString())
                .add("extensions", home.extensions().toString())
                .add("cache", home.cache().toString())
                .add("computer", (computer == null ? home.computer() : path(computer)).toString());
        show(
                paths,
                paths.names().stream()
                        .map(name -> List.of(name, paths.get(name).asString()))
                        .toList());
    }

    private void show(JsonObject object, List<List<String>> rows) {
        if (json) {
            printJson(object);
        } else {
            printTable(rows);
        }
    }
}
