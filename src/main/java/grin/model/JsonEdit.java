package grin.model;

import com.eclipsesource.json.JsonHandler;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonParser;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Sets or removes one member in the text of a JSON file that a person wrote, and keeps their comments and formatting.
 */
@API(status = API.Status.INTERNAL)
public final class JsonEdit {
    private JsonEdit() {}

    /**
     * Sets the member at a path of names, making the objects that lead to it.
     *
     * @param text a JSON object that {@link Json#parse} accepts
     */
    public static String set(String text, List<String> path, JsonValue value) {
        String strict = Json.toStrictJson(text, "", Integer.MAX_VALUE);
        if (strict.isBlank()) {
            return text + (text.isEmpty() || text.endsWith("\n") ? "" : "\n") + Json.write(nest(path, value));
        }
        SpanFinder found = new SpanFinder(path);
        new JsonParser(found).parse(strict);
        String newline = text.contains("\r\n") ? "\r\n" : "\n";
        List<String> rest = path.subList(found.depth, path.size());
        if (rest.isEmpty() || strict.charAt(found.start) != '{') {
            return text.substring(0, found.start)
                    + indented(nest(rest, value), newline + indentAt(strict, found.start))
                    + text.substring(found.end);
        }
        int close = found.end - 1;
        int last = strict.substring(0, close).stripTrailing().length();
        boolean empty = last == found.start + 1;
        String outer = indentAt(strict, found.start);
        String indent = empty || indentAt(strict, last).equals(outer) ? outer + "  " : indentAt(strict, last);
        String between = text.substring(last, close).stripTrailing();
        return text.substring(0, last)
                + (empty || Json.toStrictJson(between, "", 0).contains(",") ? "" : ",")
                + between
                + newline
                + indent
                + com.eclipsesource.json.Json.value(rest.get(0))
                + ": "
                + indented(nest(rest.subList(1, rest.size()), value), newline + indent)
                + newline
                + outer
                + text.substring(close);
    }

    /**
     * Removes the member at a path of names, together with its comma, and its line if that is left empty.
     *
     * @param text a JSON object that {@link Json#parse} accepts
     */
    public static String remove(String text, List<String> path) {
        String strict = Json.toStrictJson(text, "", Integer.MAX_VALUE);
        SpanFinder found = new SpanFinder(path);
        if (!strict.isBlank()) {
            new JsonParser(found).parse(strict);
        }
        if (found.depth < path.size()) {
            return text;
        }
        StringBuilder edited = new StringBuilder(text);
        int previous = strict.substring(0, found.name).stripTrailing().length() - 1;
        int next = strict.length() - strict.substring(found.end).stripLeading().length();
        // A trailing comma is blank in the strict text.
        int comma = Json.toStrictJson(text.substring(found.end, next), "", 0).indexOf(',');
        comma = strict.charAt(next) == ',' ? next - found.end : comma;
        if (comma >= 0) {
            edited.deleteCharAt(found.end + comma);
        }
        edited.delete(found.name, found.end);
        int lineStart = edited.lastIndexOf("\n", found.name - 1) + 1;
        int lineEnd = edited.indexOf("\n", found.name) + 1;
        if (lineEnd > 0 && edited.substring(lineStart, lineEnd).isBlank()) {
            edited.delete(lineStart, lineEnd);
        }
        if (comma < 0 && strict.charAt(previous) == ',') {
            edited.deleteCharAt(previous);
        }
        // An object may have the same name twice, and the earlier member would now take effect.
        return remove(edited.toString(), path);
    }

    private static JsonValue nest(List<String> path, JsonValue value) {
        return path.isEmpty() ? value : new JsonObject().add(path.get(0), nest(path.subList(1, path.size()), value));
    }

    private static String indented(JsonValue value, String newline) {
        return Json.write(value).stripTrailing().replace("\n", newline);
    }

    private static String indentAt(String text, int offset) {
        String line = text.substring(text.lastIndexOf('\n', offset - 1) + 1, offset);
        return line.substring(0, line.length() - line.stripLeading().length());
    }

    /** Finds the span of the deepest value that lies on the path. */
    private static final class SpanFinder extends JsonHandler<Object, Object> {
        private final List<String> path;
        private final List<String> currentPath = new ArrayList<>();
        private int depth;
        private int start = -1;
        private int end;
        /** Where that value's name starts. */
        private int name;

        private int latestName;

        SpanFinder(List<String> path) {
            this.path = path;
        }

        @Override
        public Object startObject() {
            start = start < 0 ? getLocation().offset : start;
            return this;
        }

        @Override
        public void endObject(Object object) {
            end = depth == 0 ? getLocation().offset : end;
        }

        /** Pushes a name that no path has, so that nothing inside a list can match. */
        @Override
        public Object startArray() {
            currentPath.add("\0");
            return this;
        }

        @Override
        public void endArray(Object array) {
            currentPath.remove(currentPath.size() - 1);
        }

        @Override
        public void startObjectName(Object object) {
            latestName = getLocation().offset;
        }

        @Override
        public void startObjectValue(Object object, String member) {
            currentPath.add(member);
            if (isOnPath()) {
                name = latestName;
                depth = currentPath.size();
                start = getLocation().offset;
            }
        }

        @Override
        public void endObjectValue(Object object, String name) {
            end = isOnPath() && depth == currentPath.size() ? getLocation().offset : end;
            currentPath.remove(currentPath.size() - 1);
        }

        private boolean isOnPath() {
            return currentPath.size() <= path.size() && currentPath.equals(path.subList(0, currentPath.size()));
        }
    }
}
