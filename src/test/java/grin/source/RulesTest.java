package grin.source;

import static grin.kit.Archives.files;
import static grin.kit.Archives.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.eclipsesource.json.Json;
import grin.archive.Tree;
import grin.kit.WebServer;
import grin.model.Download;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** URL rules, and sources that extensions register. */
class RulesTest extends SourceFixture {
    @AutoClose
    final WebServer server = new WebServer();

    private void rules(String json) {
        set(settings -> settings.rules(Json.parse(json.replace('\'', '"').replace("SERVER", server.url()))
                .asObject()));
    }

    private record Shelf(int priority, String prefix, String text) implements Scripts.Extension {
        @Override
        public boolean matches(String spec) {
            return spec.startsWith(prefix);
        }

        @Override
        public List<String> versions(String spec) {
            return List.of("1.0", "1.5", "2.0");
        }

        @Override
        public Tree fetch(String spec, String version) {
            return Tree.of(files(text + ".lua", version));
        }
    }

    private void extensions(Scripts.Extension... all) {
        set(settings -> settings.scripts(new Scripts() {
            @Override
            public List<Extension> extensions() {
                return List.of(all);
            }
        }));
    }

    @Test
    void partsComeFromTheSpecTheRangeAndTheDefaults() {
        rules(
                "{'shop': {'pattern': '{name}/{edition}', 'defaults': {'edition': 'lite'}, 'url': 'SERVER/{version}/{edition}/{name}.lua'}}");
        server.file("/1.0/lite/dig.lua", "lite");
        server.file("/2.0/full/dig.lua", "full");

        assertThat(getDependency("shop:dig@1.0").id()).isEqualTo("shop/dig 1.0");
        assertThat(getDependency("shop:dig/full@2.0").files()).containsEntry("dig.lua", "full");
        assertThatThrownBy(() -> get("shop:dig")).hasMessageContaining("needs a version");
        assertThatThrownBy(() -> get("shop:../admin@1")).hasMessageContaining("shop:{name}/{edition}");
    }

    @Test
    void theBuiltInRulesGiveTheirSitesArchives() {
        UrlRule gitlab = UrlRule.builtIn("gitlab");
        UrlRule codeberg = UrlRule.builtIn("codeberg");

        assertThat(gitlab.address(gitlab.match("ann/group/ui#next", null)))
                .isEqualTo("https://gitlab.com/ann/group/ui/-/archive/next/source.zip");
        assertThat(codeberg.address(codeberg.match("ann/ui", "v1")))
                .isEqualTo("https://codeberg.org/ann/ui/archive/v1.zip");
        assertThatThrownBy(() -> gitlab.match("ui", null)).hasMessageContaining("gitlab:{user}/{repo}");
    }

    @Test
    void aBuiltInRuleCanBePointedAtAnotherServer() {
        rules("{'codeberg': 'SERVER/{user}/{repo}/archive/{version}.zip'}");
        server.file("/ann/ui/archive/HEAD.zip", zip("ui/init.lua", "x"));
        server.file("/ann/ui/archive/v1.2.zip", zip("ui/old.lua", "x"));

        Got got = get("codeberg:ann/ui");

        assertThat(got.files()).containsOnlyKeys("init.lua");
        assertThat(got.fetched().download().kind()).isEqualTo(Download.Kind.SOURCE);
        assertThat(get("codeberg:ann/ui#v1.2").id()).isEqualTo("codeberg/ui v1.2");
    }

    @Test
    void aHostThatTheSpecChoosesIsNotTrusted() {
        rules("{'any': {'pattern': '{host}:{port}', 'url': 'http://{host}:{port}/a.lua'}}");

        assertThatThrownBy(() -> getDependency("any:" + server.host())).hasMessageContaining("private address");
    }

    @Test
    void mistakesInRulesAreNamed() {
        rules("{'typo': 'SERVER/{nmae}', 'bare': {}, 'lua': {'url': 'SERVER/a', 'before': 'x'}}");

        assertThatThrownBy(() -> get("typo:a")).hasMessageContainingAll("{nmae}", "its parts are name");
        assertThatThrownBy(() -> get("bare:a")).hasMessageContainingAll("rule \"bare\"", "\"url\" is missing");
        assertThatThrownBy(() -> get("lua:a")).hasMessageContaining("scripts are off");
        assertThatThrownBy(() -> get("gitlob:a/b")).hasMessageContainingAll("\"gitlob\"", "gitlab");
    }

    @Test
    void scriptsRunBeforeAndAfterAlsoFromALock() {
        rules("{'shop': {'url': 'SERVER/{name}.lua', 'before': 'renamed', 'after': 'added'}}");
        server.file("/renamed.lua", "x");
        set(settings -> settings.scripts(new Scripts() {
            @Override
            public Map<String, String> before(String rule, String lua, Map<String, String> parts) {
                return Map.of("name", lua);
            }

            @Override
            public Tree after(String rule, String lua, Map<String, String> parts, Tree files) {
                return files.with(Tree.of(files(lua, parts.get("name"))));
            }
        }));

        assertThat(replay(get("shop:dig")).files()).isEqualTo(Map.of("renamed.lua", "x", "added", "dig"));
    }

    @Test
    void extensionsAreAskedByPriority() {
        github.release("ann/app", "1.0", "github.lua", "");
        extensions(new Shelf(0, "", "last"), new Shelf(1, "shelf:", "low"), new Shelf(5, "shelf:", "high"));

        Got got = get("shelf:dig@^1");
        emptyCache();

        assertThat(got.id()).isEqualTo("shelf/dig 1.5");
        assertThat(replay(got).files()).isEqualTo(Map.of("high.lua", "1.5"));
        assertThat(get("ann/app").files()).containsOnlyKeys("github.lua");
        assertThat(get("other:dig").files()).containsOnlyKeys("last.lua");
    }

    @Test
    void anExtensionsFilesCannotEscape() {
        extensions(new Shelf(0, "shelf:", "../../startup"));

        assertThatThrownBy(() -> get("shelf:dig")).hasMessageContaining("would land outside");
    }
}
