package grin.store;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.Lock;
import grin.model.LockFile;
import org.apiguardian.api.API;

/**
 * A computer's direct requirements together with the lock that satisfies them. Every change goes from one state to
 * another, and the previous state is stored for {@code undo}.
 */
@API(status = API.Status.INTERNAL)
public record State(Wanted wanted, Lock lock) {
    static State read(JsonValue json, String file) {
        Fields fields = Fields.of(json, file);
        return new State(
                Wanted.read(fields.object("manifest").json(), file),
                LockFile.read(fields.object("lock").json(), file));
    }

    JsonObject toJson() {
        return new JsonObject().add("manifest", wanted.toJson()).add("lock", LockFile.toJson(lock));
    }
}
