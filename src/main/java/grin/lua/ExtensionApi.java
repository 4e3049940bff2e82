package grin.lua;

import static grin.lua.Values.fromText;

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

/** What Java gives an extension beyond the {@code grin} table. {@code extension.lua} takes it, and adds the rest. */
final class ExtensionApi {
    private static final int LONGEST_VALUE = 64 << 10;

    private final Session session;
    private Config config;

    private ExtensionApi(Session session) {
        this.session = session;
        this.config = session.grin.config();
    }

    /** A computer with the Java core, on which {@code extension.lua} loads this file. */
    static ComputerBuilder computer(Grin grin, Path file) {
        String source;
        try {
            source = Text.decode(Files.readAllBytes(file));
        } catch (IOException e) {
            throw Failures.of(e);
        }
        return Emulator.withGrin(grin).onBoot((computer, vm) -> {
            Session session = new Session(vm.globals(), grin, Emulator.host(computer));
            session.table.set("file", fromText(String.valueOf(file.getFileName())));
            session.table.set("source", fromText(source));
            new ExtensionApi(session).define();
            vm.globals().set("_GRIN_EXTENSION", session.table);
        });
    }

    private void define() {
        session.define("split", arguments -> Values.list(CommandWords.split(Values.string(arguments.arg1()))));
        session.defineFallible("resolve", arguments -> describe(ask(arguments, Grin::resolve)));
        session.defineFallible("fetch", this::fetch);
        session.defineFallible(
                "manifest",
                arguments ->
                        Values.fromJson(ask(arguments, Grin::get).manifest().toJson()));
        session.defineFallible("getConfig", arguments -> Values.fromJson(config.shown(readable(arguments.arg1()))));
        session.defineFallible("setConfig", this::setConfig);
    }

    private <T> T ask(Varargs arguments, BiFunction<Grin, Requirement, T> question) {
        Task task = new Task(session, arguments.arg(2));
        Requirement requirement = new Requirement(Spec.parse(Values.string(arguments.arg1())), Verbs.options(task));
        return task.run(grin -> question.apply(grin, requirement));
    }

    private static LuaTable describe(Locked entry) {
        Download download = Objects.requireNonNull(entry.download());
        LuaTable table = new LuaTable();
        table.set("name", Values.lua(entry.name()));
        table.set("version", Values.lua(entry.version()));
        table.set("source", Values.lua(entry.source()));
        table.set("url", fromText(download.url() == null ? null : Config.withoutSecrets(download.url())));
        table.set("sha256", fromText(download.sha256()));
        return table;
    }

    private Varargs fetch(Varargs arguments) {
        Unpacked unpacked = ask(arguments, Grin::get);
        LuaTable table = describe(unpacked.entry());
        table.set("manifest", Values.fromJson(unpacked.manifest().toJson()));
        table.set("files", Values.table(unpacked.files()));
        return table;
    }

    private static Key readable(LuaValue name) {
        Key key = Key.parse(Text.fromBytes(Values.string(name)));
        if (key.setting().type == Setting.Type.SECRET || key.setting() == Setting.ALLOW_HOSTS) {
            throw refused("read or set " + key + ".");
        }
        return key;
    }

    /**
     * Only numbers and extensions' own settings can be set. Every other setting says where the token goes, counts as an
     * allowed host, or is a command line that runs with the user's rights.
     */
    private Varargs setConfig(Varargs arguments) {
        Key key = readable(arguments.arg1());
        boolean own = key.setting() == Setting.EXTENSIONS && key.member() != null;
        if (!own && key.setting().type != Setting.Type.NUMBER) {
            throw refused("set " + key + ". It may set quota, limits.* and extensions.NAME; for the rest, the user has"
                    + " grin config set.");
        }
        ConfigFile file = new ConfigFile(config.home());
        JsonValue value = Values.toJson(arguments.arg(2));
        if (value.toString().length() > LONGEST_VALUE) {
            throw refused("store more than " + Text.count(LONGEST_VALUE, "character") + " in " + key + ".");
        } else if (value.isNull()) {
            file.unset(key.toString());
        } else if (own) {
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
