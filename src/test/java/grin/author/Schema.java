package grin.author;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.util.List;
import java.util.regex.Pattern;

/** Validates by the few keywords that Grin's schema uses. Meeting any other is an error, so none is passed over. */
record Schema(JsonObject root) {
    boolean allows(JsonValue value) {
        return allows(root, value);
    }

    private boolean allows(JsonValue schema, JsonValue value) {
        boolean allowed = true;
        for (JsonObject.Member keyword : schema.asObject()) {
            allowed &= holds(keyword.getName(), keyword.getValue(), schema.asObject(), value);
        }
        return allowed;
    }

    private boolean holds(String keyword, JsonValue rule, JsonObject schema, JsonValue value) {
        JsonObject members = value.isObject() ? value.asObject() : new JsonObject();
        JsonValue known = schema.get("properties");
        return switch (keyword) {
            case "$schema", "title", "description", "definitions" -> true;
            case "$ref" ->
                allows(root.get("definitions").asObject().get(rule.asString().replace("#/definitions/", "")), value);
            case "allOf" -> items(rule).stream().allMatch(part -> allows(part, value));
            case "anyOf" -> items(rule).stream().anyMatch(part -> allows(part, value));
            case "type" -> items(rule).stream().anyMatch(type -> type.asString().equals(typeOf(value)));
            case "pattern" ->
                !value.isString()
                        || Pattern.compile(rule.asString())
                                .matcher(value.asString())
                                .find();
            case "items" -> !value.isArray() || items(value).stream().allMatch(item -> allows(rule, item));
            case "minItems" -> !value.isArray() || items(value).size() >= rule.asInt();
            case "maxItems" -> !value.isArray() || items(value).size() <= rule.asInt();
            case "required" ->
                !value.isObject() || items(rule).stream().allMatch(name -> members.get(name.asString()) != null);
            case "properties" ->
                members.names().stream()
                        .filter(rule.asObject().names()::contains)
                        .allMatch(name -> allows(rule.asObject().get(name), members.get(name)));
            case "additionalProperties" ->
                members.names().stream()
                        .filter(name -> known == null || known.asObject().get(name) == null)
                        .allMatch(name -> allows(rule, members.get(name)));
            default -> throw new AssertionError("The keyword " + keyword + " is not checked here.");
        };
    }

    private static List<JsonValue> items(JsonValue value) {
        return value.isArray() ? value.asArray().values() : List.of(value);
    }

    private static String typeOf(JsonValue value) {
        if (value.isObject() || value.isArray()) {
            return value.isObject() ? "object" : "array";
        }
        return value.isString() ? "string" : value.isNumber() ? "number" : value.isNull() ? "null" : "boolean";
    }
}
