package grin.core;

import grin.disk.Quota;
import grin.model.Limits;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The keys of the configuration. An environment variable, where there is one, wins over the file. */
@API(status = API.Status.STABLE)
public enum Setting {
    GITHUB_TOKEN("github.token", Type.SECRET, "GITHUB_TOKEN", "", "A token for private repositories and more requests"),
    GITHUB_API("github.api", Type.ADDRESS, "GRIN_GITHUB_API", "https://api.github.com", "The address of GitHub's API"),
    GITHUB_WEB("github.web", Type.ADDRESS, "GRIN_GITHUB_WEB", "", "GitHub's web address; unset, it follows the API's"),
    PASTEBIN("pastebin", Type.ADDRESS, "GRIN_PASTEBIN", "https://pastebin.com", "Pastebin's address"),
    SERVERS("servers", Type.LIST, "Mirrors and static servers, by address or folder"),
    INDEXES("indexes", Type.LIST, "Indexes of short names, and the catalogues pinestore and unicornpkg"),
    RULES("rules", Type.OBJECT, "URL rules, by prefix"),
    ALIASES("aliases", Type.OBJECT, "Command lines, by the name that runs them"),
    EXTENSIONS("extensions", Type.OBJECT, "Extensions' own settings, by name"),
    ALLOW_HOSTS("allowHosts", Type.LIST, "Private hosts that packages may reach, as HOST or HOST:PORT"),
    ALLOW_REPOSITORIES(
            "allowRepositories", Type.LIST, "Private repositories that packages may read, as USER/REPO or USER/*"),
    QUOTA("quota", Quota.DEFAULT, "The size of a computer's disk in bytes, or none"),
    DOWNLOAD_BYTES("limits.downloadBytes", Limits.DEFAULT.downloadBytes(), "The largest download"),
    UNPACKED_BYTES("limits.unpackedBytes", Limits.DEFAULT.unpackedBytes(), "The most that an archive may unpack to"),
    ENTRIES("limits.entries", Limits.DEFAULT.entries(), "The most entries in an archive"),
    MANIFEST_BYTES("limits.manifestBytes", Limits.DEFAULT.manifestBytes(), "The largest grin.json"),
    JSON_DEPTH("limits.jsonDepth", Limits.DEFAULT.jsonDepth(), "The deepest nesting of JSON"),
    PACKAGES("limits.packages", Limits.DEFAULT.packages(), "The most packages in a dependency graph"),
    HOST_VERSION("hostVersion", Type.VERSION, "The version of CC:Tweaked that packages must run on"),
    PINESTORE("pinestore", Type.ADDRESS, "GRIN_PINESTORE", "https://pinestore.cc", "PineStore's address");

    /** What a setting holds. */
    public enum Type {
        /** Text that is never shown. */
        SECRET,
        ADDRESS,
        NUMBER,
        LIST,
        /** Members by name, each with the key {@code SETTING.NAME}. */
        OBJECT,
        VERSION
    }

    public final String key;
    public final Type type;
    public final @Nullable String variable;
    /** The default value, which is empty if there is none. */
    public final String usual;

    /** The line that describes the setting in {@code grin config explain}. */
    public final String meaning;

    Setting(String key, Type type, @Nullable String variable, String usual, String meaning) {
        this.key = key;
        this.type = type;
        this.variable = variable;
        this.usual = usual;
        this.meaning = meaning;
    }

    Setting(String key, Type type, String meaning) {
        this(key, type, null, "", meaning);
    }

    Setting(String key, long usual, String meaning) {
        this(key, Type.NUMBER, null, Long.toString(usual), meaning);
    }
}
