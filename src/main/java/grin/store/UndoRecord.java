package grin.store;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.InstallerLine;
import grin.model.Locked;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;

/**
 * What {@code undo.json} keeps of the last change. A lock tells neither whether an installer was allowed to run nor
 * that it ran again, so the record lists those by id.
 *
 * @param state the requirements and the lock from before the change
 * @param confirmed the installers that had run on this computer by then
 * @param repeated the installers that were in that lock already, and that the change ran
 */
@API(status = API.Status.INTERNAL)
public record UndoRecord(State state, List<String> confirmed, List<String> repeated) {
    /** The record of a change that is about to be made, and that runs the installers among {@code toRun}. */
    static UndoRecord before(Installed installed, List<Locked> toRun) throws IOException {
        List<String> confirmed = new ArrayList<>();
        for (Locked entry : installed.present().packages()) {
            if (InstallerLine.isHeldBy(entry.source()) && !installed.isWaitingInstaller(entry)) {
                confirmed.add(entry.id().toString());
            }
        }
        List<String> repeated = new ArrayList<>();
        for (Locked entry : toRun) {
            if (InstallerLine.isHeldBy(entry.source())
                    && installed.state().lock().get(entry.id()) != null) {
                repeated.add(entry.id().toString());
            }
        }
        return new UndoRecord(installed.state(), confirmed, repeated);
    }

    static UndoRecord read(JsonValue json, String file) {
        Fields fields = Fields.of(json, file);
        return new UndoRecord(
                State.read(json, file),
                Objects.requireNonNullElse(fields.texts("confirmed"), List.of()),
                Objects.requireNonNullElse(fields.texts("repeated"), List.of()));
    }

    JsonObject toJson() {
        return new Fields(state.toJson())
                .put("confirmed", confirmed.isEmpty() ? null : confirmed)
                .put("repeated", repeated.isEmpty() ? null : repeated)
                .json();
    }
}
