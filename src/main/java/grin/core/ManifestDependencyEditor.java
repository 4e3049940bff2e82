package grin.core;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Dependencies;
import grin.model.JsonEdit;
import grin.model.PackageName;
import grin.model.Requirement;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changes one field of dependencies in a manifest's text, and keeps the form that the author chose: an object, or a list.
 *
 * @param written the field's value in that text
 */
record ManifestDependencyEditor(
        String text, String field, @Nullable JsonValue written) {
    String with(Requirement requirement, PackageName name) {
        if (written == null || written.isNull() || written.isObject()) {
            String key = Dependencies.key(requirement, name);
            for (String other : members().names()) {
                key = other.equalsIgnoreCase(key) ? other : key;
            }
            return JsonEdit.set(text, List.of(field, key), Dependencies.value(requirement));
        }
        List<Requirement> all = Dependencies.read(written);
        all.removeIf(other -> other.spec().source().equals(requirement.spec().source())
                && !requirement.spec().range().isPin());
        all.add(requirement);
        return withList(all);
    }

    String without(Predicate<Requirement> unwanted) {
        if (written != null && !written.isObject()) {
            List<Requirement> all = Dependencies.read(written);
            return all.removeIf(unwanted) ? withList(all) : text;
        }
        String edited = text;
        for (JsonObject.Member member : members()) {
            if (unwanted.test(Dependencies.member(member.getName(), member.getValue()))) {
                edited = JsonEdit.remove(edited, List.of(field, member.getName()));
            }
        }
        return edited;
    }

    private JsonObject members() {
        return written != null && written.isObject() ? written.asObject() : new JsonObject();
    }

    private String withList(List<Requirement> requirements) {
        JsonArray list = new JsonArray();
        for (Requirement item : requirements) {
            list.add(item.options().isEmpty() ? item.toJson().get("from") : item.toJson());
        }
        return JsonEdit.set(text, List.of(field), list);
    }
}
