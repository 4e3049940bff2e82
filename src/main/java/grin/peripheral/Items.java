package grin.peripheral;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.disk.ResourceDisk;
import grin.model.Json;
import grin.model.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Answers what the game knows about an item or a block, from the rules in {@code items.json}. Any name is allowed. One
 * that no rule matches is a solid block that drops itself, stacks to 64 and does not burn.
 */
@API(status = API.Status.INTERNAL)
public final class Items {
    private static final Map<String, Map<Pattern, JsonValue>> RULES = readRules();

    private Items() {}

    /** Returns how many moves one of this item is worth to a turtle, which is 0 if it does not burn. */
    public static int fuel(String name) {
        JsonValue fuel = firstMatch("fuel", name);
        return fuel == null ? 0 : fuel.asInt();
    }

    /** Whether a turtle can place this item as a block. */
    public static boolean isBlock(String name) {
        return firstMatch("notBlocks", name) == null;
    }

    /** Returns what a pickaxe gets from a block. */
    public static ItemStack drop(String block) {
        JsonValue drop = firstMatch("drops", block);
        if (drop == null) {
            return new ItemStack(block, 1);
        }
        return new ItemStack("minecraft:" + drop.asArray().get(0).asString(), 1)
                .withCount(drop.asArray().get(1).asInt());
    }

    /** Returns the tags of an item or a block, in the form in which programs get them. */
    public static Map<String, Boolean> tags(String name) {
        Map<String, Boolean> tags = new TreeMap<>();
        rules("tags").forEach((pattern, names) -> {
            if (pattern.matcher(path(name)).matches()) {
                names.asArray().forEach(tag -> tags.put(tag.asString(), true));
            }
        });
        return tags;
    }

    static int maxCount(String name) {
        JsonValue count = firstMatch("maxCount", name);
        return count == null ? Inventory.SLOT_LIMIT : count.asInt();
    }

    /** Makes a name for people out of the item's own: "Oak Log" for {@code minecraft:oak_log}. */
    static String displayName(String name) {
        StringJoiner words = new StringJoiner(" ");
        for (String word : path(name).split("_", -1)) {
            words.add(word.isEmpty() ? word : Character.toUpperCase(word.charAt(0)) + word.substring(1));
        }
        return words.toString();
    }

    private static String path(String name) {
        return name.substring(name.indexOf(':') + 1);
    }

    private static Map<Pattern, JsonValue> rules(String topic) {
        return RULES.getOrDefault(topic, Map.of());
    }

    private static @Nullable JsonValue firstMatch(String topic, String name) {
        for (Map.Entry<Pattern, JsonValue> rule : rules(topic).entrySet()) {
            if (rule.getKey().matcher(path(name)).matches()) {
                return rule.getValue();
            }
        }
        return null;
    }

    private static Map<String, Map<Pattern, JsonValue>> readRules() {
        try {
            byte[] file = new ResourceDisk("grin/peripheral").read("items.json");
            Map<String, Map<Pattern, JsonValue>> topics = new LinkedHashMap<>();
            for (JsonObject.Member topic :
                    Json.parse(file, "items.json", Limits.DEFAULT).asObject()) {
                Map<Pattern, JsonValue> rules = new LinkedHashMap<>();
                topic.getValue()
                        .asObject()
                        .forEach(rule -> rules.put(Pattern.compile(rule.getName()), rule.getValue()));
                topics.put(topic.getName(), rules);
            }
            return topics;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
