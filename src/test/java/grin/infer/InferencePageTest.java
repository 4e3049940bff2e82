package grin.infer;

import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import grin.kit.Manual;
import grin.kit.User;
import org.junit.jupiter.api.Test;

class InferencePageTest {
    private static final Object[] FARM = {
        "farm.lua", "print('Planting ' .. require('/lib/crops')[1])",
        "lib/crops.lua", "return {'wheat'}",
        "README.md", "A farm",
        "docs/guide.txt", "Sow, then reap"
    };

    @Test
    void theWalkWorks() {
        try (User user = new User()) {
            user.github.repository("ann/farm").release("1.0", FARM);
            Manual.follow("docs/reference/inference.md", user, page -> page);

            assertThat(user.grin("info", "farm"))
                    .containsPattern("Fixed paths: +/lib/crops -> lib/crops.lua")
                    .containsPattern("Left out: +README.md, docs");
        }
    }

    @Test
    void tryRunsTheOnlyProgramAmongTheModules() {
        try (User user = new User()) {
            user.github
                    .repository("ann/things")
                    .release("1.0", "go.lua", "print((require('part')))", "part.lua", "return 'part'");

            assertThat(user.grin("try", "ann/things")).isEqualTo("part");
        }
    }

    @Test
    void aProjectLockWithoutALayoutStaysValid() {
        try (User user = new User()) {
            user.has("grin.json", "{\"dependencies\": [\"./tool\"]}", "tool/tool.lua", "print(1)");
            user.succeeds("lock");
            JsonObject lock =
                    Json.parse(User.read(user.folder.resolve("grin.lock"))).asObject();
            JsonObject entry =
                    lock.get("packages").asObject().get("local/tool/local").asObject();
            assertThat(entry.names()).contains("layout");
            entry.remove("layout");
            user.has("grin.lock", lock.toString());

            user.succeeds("sync", "--frozen");

            assertThat(user.grin("run", "tool")).isEqualTo("1");
        }
    }
}
