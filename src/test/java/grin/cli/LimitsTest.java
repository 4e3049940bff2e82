package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Archives;
import grin.kit.User;
import grin.kit.WebServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Each limit at its value and just past it, on both engines. {@code ./benchmark limits} tries the large defaults. */
class LimitsTest {
    @AutoClose
    private final User user = new User();

    private void lower(String limit, int value) {
        user.grin("config", "set", "limits." + limit, String.valueOf(value));
        User.write(user.computer, ".settings", "{ ['grin.limits." + limit + "'] = " + value + " }");
    }

    private void publish(Object... files) {
        user.github.release("u/big", "1", files);
    }

    /** Both refuse {@code u/big} in these words, and take {@code u/fits}. */
    private void bothDrawTheLine(String words) {
        user.grin("install", "u/fits");
        user.grin("remove", "u/fits");
        assertThat(user.refused("install", "u/big")).contains(words);
        assertThat(stock("assert(grin.install('u/fits')) assert(grin.remove('u/fits')) print(grin.install('u/big'))"))
                .startsWith("nil")
                .contains(words);
    }

    private String stock(String code) {
        return user.lua(code, "--stock", "--allow-host", "127.0.0.1", "--allow-host", "localhost");
    }

    @Test
    void unpackedBytes() {
        lower("unpackedBytes", 5000);
        user.github.release("u/fits", "1", "a.lua", "-".repeat(5000));
        publish("a.lua", "-".repeat(5001));
        bothDrawTheLine("limits.unpackedBytes");
    }

    @Test
    void entries() {
        lower("entries", 2);
        user.github.repository("u/fits").release("1").asset("fits.zip", Archives.zip("a", "1", "b", "2"));
        user.github.repository("u/big").release("1").asset("big.zip", Archives.zip("a", "1", "b", "2", "c", "3"));
        bothDrawTheLine("limits.entries");
    }

    @Test
    void manifestBytes() {
        lower("manifestBytes", 100);
        user.github.release("u/fits", "1", "grin.json", "{}" + " ".repeat(98));
        publish("grin.json", "{}" + " ".repeat(99));
        bothDrawTheLine("limits.manifestBytes");
    }

    @Test
    void jsonDepth() {
        user.github.release("u/fits", "1", "grin.json", "{\"x\":" + "[".repeat(63) + "]".repeat(63) + "}");
        publish("grin.json", "{\"x\":" + "[".repeat(64) + "]".repeat(64) + "}");
        bothDrawTheLine("limits.jsonDepth");
    }

    @Test
    void aSettingThatIsNoNumberLeavesTheDefaultInTheGame() {
        User.write(user.computer, ".settings", "{ ['grin.limits.jsonDepth'] = '1,000' }");
        user.github.release("u/fits", "1", "grin.json", "{\"x\": []}");
        publish("grin.json", "{\"x\":" + "[".repeat(64) + "]".repeat(64) + "}");
        user.grin("install", "u/fits");

        assertThat(stock("assert(grin.upgrade()) print(grin.install('u/big'))"))
                .contains("over the limit of 64", "Write it in digits only.");
    }

    private static String nestedDependencies(int levels) {
        return "{\"dependencies\":[" + "{\"from\":\"u/leaf\",\"dependencies\":[".repeat(levels) + "\"u/leaf\""
                + "]}".repeat(levels + 1);
    }

    @Test
    void optionsNestNoDeeperThanALockCanHold() {
        user.github.release("u/leaf", "1", "a.lua", "");
        user.github.release("u/fits", "1", "grin.json", nestedDependencies(16));
        publish("grin.json", nestedDependencies(17));
        bothDrawTheLine("limit of 16 levels");
        assertThat(user.succeeds("undo").err()).doesNotContain("warning");
    }

    @Test
    void packages() {
        lower("packages", 2);
        user.github.release("u/leaf", "1", "a.lua", "");
        user.github.release("u/fits", "1", "grin.json", "{\"dependencies\": \"u/leaf\"}");
        publish("grin.json", "{\"dependencies\": \"u/fits\"}");
        bothDrawTheLine("limits.packages");
    }

    @Test
    void pagesWithoutEnd() {
        user.github.release("u/fits", "1", "a.lua", "");
        String list = user.github.api.url() + "/repos/u/big/releases";
        user.github.api.on("/repos/u/big/releases", request -> WebServer.ok("[]")
                .addHeader("Link", "<" + list + "?page=" + System.nanoTime() + ">; rel=\"next\""));
        bothDrawTheLine("limit of 100 pages");
    }

    @Test
    void aLongChainIsDrawnInLengths() {
        for (int i = 0; i < 70; i++) {
            user.has("p" + i + "/grin.json", i == 69 ? "{}" : "{\"dependencies\": \"../p" + (i + 1) + "\"}");
        }
        user.has("p0/grin.json", "{\"dependencies\": [\"../p1\"]}");
        user.grin("install", "./p0");
        assertThat(user.grin("list", "--tree").lines())
                .hasSize(72)
                .allMatch(line -> line.length() < 160)
                .contains("local/p62 local");
    }
}
