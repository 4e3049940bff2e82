package grin.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import grin.archive.Archive;
import grin.archive.Selection;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Options;
import grin.model.PackageLayout;
import grin.model.Requirement;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes packages of the copies that rednet servers send during one command. A copy is not the download whose hash it
 * goes by, so it never enters the cache, which other computers share. docs/reference/rednet.md has the rules.
 */
final class RednetServers {
    /** A copy's files have been selected already, and must not be selected again by its manifest. */
    private static final Options EVERY_FILE =
            Options.NONE.with("export", ".").withList("include", List.of()).withList("ignore", List.of());

    private final @Nullable Rednet rednet;
    private final Limits limits;
    private final Map<Fetched, RednetDescription> descriptions = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Map<Fetched, Boolean> privacy = Collections.synchronizedMap(new IdentityHashMap<>());

    RednetServers(@Nullable Rednet rednet, Limits limits) {
        this.rednet = rednet;
        this.limits = limits;
    }

    @Nullable
    String read(String server, String path) {
        return rednet().read(server, path);
    }

    /** Returns null if the server does not have the package. */
    @Nullable
    Fetched fetch(String server, FetchRequest request) throws IOException {
        Fields download = new Fields(new JsonObject());
        request.download().writeTo(download);
        JsonObject question = new JsonObject()
                .add("name", request.name().toString())
                .add("download", download.json())
                .add("options", request.options().toJson());
        Rednet.PackageCopy copy = rednet().fetch(server, question.toString());
        if (copy == null) {
            return null;
        }
        String label = "its copy of " + request.name();
        Fields fields = Fields.of(Json.parse(copy.description().getBytes(UTF_8), label, limits), label);
        Selection selection = Selection.of(Archive.of(copy.files(), label, limits), EVERY_FILE);
        Fetched files = new Fetched(
                request.download().withSha256(fields.required("sha256")), selection.tree(), selection.manifest(), null);
        if (fields.value("dependencies") != null) {
            List<Requirement> dependencies = fields.items("dependencies").stream()
                    .map(item -> Requirement.read(Fields.of(item, "A dependency")))
                    .toList();
            descriptions.put(files, new RednetDescription(PackageLayout.read(fields.object("layout")), dependencies));
        }
        privacy.put(files, fields.flag("private"));
        return files;
    }

    @Nullable
    RednetDescription descriptionOf(Fetched files) {
        return descriptions.get(files);
    }

    boolean isPrivate(Fetched files) {
        return privacy.getOrDefault(files, false);
    }

    private Rednet rednet() {
        if (rednet == null) {
            throw new GrinException(
                    GrinException.Kind.NETWORK, "Only grin-get, on a computer with a modem, can reach rednet.");
        }
        return rednet;
    }
}
