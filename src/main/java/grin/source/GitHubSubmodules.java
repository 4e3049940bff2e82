package grin.source;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.PackageName;
import grin.net.Urls;
import org.jspecify.annotations.Nullable;

/** Asks GitHub which commits a repository's submodules are at, since its source archive does not tell. */
final class GitHubSubmodules {
    private final GitHubApi api;

    GitHubSubmodules(GitHubApi api) {
        this.api = api;
    }

    /** The commit of the submodule in a folder, or null if the repository has none there. One request serves them all. */
    @Nullable
    String commitOf(PackageName repository, String ref, String folder) {
        String url = api.base + "/repos/" + repository + "/git/trees/" + Urls.encodePath(ref) + "?recursive=1";
        Fields commits = api.get(url, GitHubApi.JSON, response -> {
            JsonObject byFolder = new JsonObject();
            for (JsonValue value : Fields.of(api.json(response), "A tree").items("tree")) {
                Fields item = Fields.of(value, "An item of a tree");
                if ("commit".equals(item.text("type"))) {
                    byFolder.add(item.required("path"), item.required("sha"));
                }
            }
            return new Fields(new JsonObject().add("commits", byFolder));
        });
        String commit = commits.object("commits").text(folder);
        return commit != null && GitSource.isCommitHash(commit) ? commit : null;
    }
}
