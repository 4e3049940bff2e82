package grin.lua;

import static grin.lua.LuaConversions.fromText;

import com.eclipsesource.json.JsonValue;
import grin.computer.ComputerBuilder;
import grin.core.CommandWords;
import grin.core.Config;
import grin.core.ConfigFile;
import grin.core.ConfigValues;
import grin.core.Failures;
import grin.core.Grin;
import grin.core.Key;
import grin.core.Setting;
import grin.core.Unpacked;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * The Java half of the functions that only extensions get, such as {@code resolve}, {@code fetch} and {@code
 * setConfig}. They reach Lua in the global {@code _GRIN_EXTENSION}, and {@code extension.lua} adds the Lua half. An
 * extension can neither read nor set the token or the allowed hosts and repositories.
 */
final class ExtensionApi {
    private static final int MAX_VALUE_LENGTH = 64 << 10;

    private final ApiContext context;
    private Config config;

    private ExtensionApi(ApiContext context) {
        this.context = context;
        this.config = context.grin.config();
    }

    /** Builds a computer with the Java core, on which {@code extension.lua} can load this extension file. */
    static ComputerBuilder computer(Grin grin, Path file) {
        String source;
        try {
            source = Text.decode(Files.readAllBytes(file));
        } catch (IOException e) {
            throw Failures.of(e);
        }
        return Emulator.withGrin(grin).onBoot((computer, vm) -> {
            ApiContext context = new ApiContext(vm.globals(), grin, Emulator.host(computer));
            context.table.set("file", fromText(String.valueOf(file.getFileName())));
            context.table.set("source", fromText(source));
            new ExtensionApi(context).define();
            vm.globals().set("_GRIN_EXTENSION", context.table);
        });
    }

    private void define() {
        context.define(
                "split", arguments -> LuaConversions.list(CommandWords.split(LuaConversions.string(arguments.arg1()))));
        context.defineFallible("resolve", arguments -> describe(runOnRequirement(arguments, Grin::resolve)));
        context.defineFallible("fetch", this::fetch);
        context.defineFallible(
                "manifest",
                arguments -> LuaConversions.fromJson(
                        runOnRequirement(arguments, Grin::get).manifest().toJson()));
        context.defineFallible(
                "getConfig", arguments -> LuaConversions.fromJson(config.shown(accessibleKey(arguments.arg1()))));
        context.defineFallible("setConfig", this::setConfig);
    }

    private <T> T runOnRequirement(Varargs arguments, BiFunction<Grin, Requirement, T> operation) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg(2));
        Requirement requirement =
                new Requirement(Spec.parse(LuaConversions.string(arguments.arg1())), CommandFunctions.options(task));
        return task.run(grin -> operation.apply(grin, requirement));
    }

    private static LuaTable describe(Locked entry) {
        Download download = Objects.requireNonNull(entry.download());
        LuaTable table = new LuaTable();
        table.set("name", LuaConversions.lua(entry.name()));
        table.set("version", LuaConversions.lua(entry.version()));
        table.set("source", LuaConversions.lua(entry.source()));
        table.set("url", fromText(download.url() == null ? null : Config.withoutSecrets(download.url())));
        table.set("sha256", fromText(download.sha256()));
        return table;
    }

    private Varargs fetch(Varargs arguments) {
        Unpacked unpacked = runOnRequirement(arguments, Grin::get);
        LuaTable table = describe(unpacked.entry());
        table.set("manifest", LuaConversions.fromJson(unpacked.manifest().toJson()));
        table.set("files", LuaConversions.table(unpacked.files()));
        return table;
    }

    private static Key accessibleKey(LuaValue name) {
        Key key = Key.parse(Text.fromBytes(LuaConversions.string(name)));
        if (key.setting().type == Setting.Type.SECRET
                || key.setting() == Setting.ALLOW_HOSTS
                || key.setting() == Setting.ALLOW_REPOSITORIES) {
            throw refused("read or set " + key + ".");
        }
        return key;
    }

    /**
     * Sets a number or an extension's own setting. Any other setting is refused, because it could redirect the token,
     * allow a host, or hold a command line that runs with the user's rights.
     */
    private Varargs setConfig(Varargs arguments) {
        Key key = accessibleKey(arguments.arg1());
        boolean isExtensionSetting = key.setting() == Setting.EXTENSIONS && key.member() != null;
        if (!isExtensionSetting && key.setting().type != Setting.Type.NUMBER) {
            throw refused("set " + key + ". It may set quota, limits.* and extensions.NAME; for the rest, the user has"
                    + " grin config set.");
        }
        ConfigFile file = new ConfigFile(config.home());
        JsonValue value = LuaConversions.toJson(arguments.arg(2));
        if (value.toString().length() > MAX_VALUE_LENGTH) {
            throw refused("store more than " + Text.count(MAX_VALUE_LENGTH, "character") + " in " + key + ".");
        } else if (value.isNull()) {
            file.unset(key.toString());
        } else if (isExtensionSetting) {
            file.set(key, value);
        } else {
            String typed = value.isString()
                    ? value.asString()
                    : value.isNumber() ? Long.toString((long) value.asDouble()) : value.toString();
            file.set(key, ConfigValues.read(key, List.of(typed), Path.of("")));
        }
        config = Config.load(config.environment());
        return LuaValue.TRUE;
    }

    private static GrinException refused(String what) {
        return new GrinException(GrinException.Kind.REFUSED, "An extension may not " + what);
    }
}
