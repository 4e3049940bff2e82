package grin.core;

import grin.model.GrinException;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What {@code grin config} names: a setting, or one member of a setting that has members, as in {@code aliases.up}.
 */
@API(status = API.Status.STABLE)
public record Key(Setting setting, @Nullable String member) {
    public static Key of(Setting setting) {
        return new Key(setting, null);
    }

    /** Fails with the key that was most likely meant. */
    public static Key parse(String text) {
        Key key = find(text);
        if (key == null) {
            // What follows an equals sign may be a token.
            String name = text.split("[=\\s]", 2)[0];
            throw GrinException.invalid(
                    find(name) != null
                            ? "Write the value after " + name + " as a word of its own, with no equals sign."
                            : "\"" + name + "\" is not a setting. " + hint(name));
        }
        return key;
    }

    static @Nullable Key find(String text) {
        for (Setting setting : Setting.values()) {
            int end = setting.key.length();
            if (text.equals(setting.key)) {
                return of(setting);
            }
            if (setting.type == Setting.Type.OBJECT
                    && text.length() > end + 1
                    && text.startsWith(setting.key)
                    && text.charAt(end) == '.') {
                return new Key(setting, text.substring(end + 1));
            }
        }
        return null;
    }

    /** Whether keys go on from this after a dot, as they do from {@code limits}. */
    static boolean isGroup(String text) {
        for (Setting setting : Setting.values()) {
            if (setting.key.startsWith(text + ".")) {
                return true;
            }
        }
        return false;
    }

    static String hint(String typed) {
        List<String> keys = new ArrayList<>();
        String near = null;
        for (Setting setting : Setting.values()) {
            boolean withMember = setting.type == Setting.Type.OBJECT && typed.contains(".");
            String head = withMember ? typed.substring(0, typed.indexOf('.')) : typed;
            if (withMember && Text.nearest(head, List.of(setting.key)) != null) {
                keys.add(setting.key + typed.substring(head.length()));
            }
            keys.add(setting.key);
            if (setting.key.toLowerCase(Locale.ROOT).endsWith("." + typed.toLowerCase(Locale.ROOT))
                    || typed.equalsIgnoreCase(setting.variable)) {
                near = setting.key;
            }
        }
        near = near != null ? near : Text.nearest(typed, keys);
        return near == null ? "grin config explain lists them." : "Did you mean " + near + "?";
    }

    /** Whether this names all the members of a setting at once. */
    public boolean isWholeObject() {
        return setting.type == Setting.Type.OBJECT && member == null;
    }

    @Override
    public String toString() {
        return member == null ? setting.key : setting.key + "." + member;
    }
}
