package grin.infer;

import static org.assertj.core.api.Assertions.assertThat;

import grin.archive.Tree;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** However large a package is, inference reads only so much of it. */
class InferenceBoundsTest {
    @Test
    void codeIsReadUpToTheBoundAndPicturesDoNotCount() {
        byte[] megabyte = new byte[1_000_000];
        Arrays.fill(megabyte, (byte) ' ');
        Map<String, byte[]> files = new HashMap<>(Map.of("a.png", megabyte));
        for (int i = 1; i <= 9; i++) {
            files.put("p" + i + ".lua", megabyte);
        }
        PackageCode code = new PackageCode(Tree.of(files), "app");

        assertThat(code.source("p8.lua")).hasSize(megabyte.length);
        assertThat(code.source("p9.lua")).isEmpty();
        assertThat(code.only("p9.lua"::equals).source("p9.lua")).isEmpty();
    }

    @Test
    void onlyTheFirstFilesOfANameAndTheFirstSubmodulesAreLookedAt() {
        Map<String, byte[]> files = new HashMap<>();
        StringBuilder gitmodules = new StringBuilder();
        for (int i = 100; i < 400; i++) {
            files.put(i + "/util.lua", new byte[0]);
            gitmodules.append("[submodule]\npath = ").append(i).append('\n');
        }

        assertThat(new PackageCode(Tree.of(files), "app").named("util.lua"))
                .hasSize(200)
                .endsWith("299/util.lua");
        assertThat(CodeReadings.ofGitmodules(gitmodules.toString()).lines())
                .hasSize(200)
                .endsWith("299 nil");
    }
}
