package grin.loose;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Archives;
import grin.kit.User;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Projects as Git and downloads leave them: with other line endings, and with awkward file names. */
class CheckoutTest extends LooseFixture {
    @Test
    void lineEndingsAreNotEdits() {
        server.file("/a.lua", "one\ntwo\n");
        project("'files': [{'from': 'WEB/a.lua', 'to': '.'}]");
        user.grin("sync");
        user.has("a.lua", "one\r\ntwo\r\n");
        User.delete(user.home.resolve("loose"));

        assertThat(user.succeeds("sync", "--frozen").err()).doesNotContain("warning");
        assertThat(files()).isEqualTo(Map.of("a.lua", "one\r\ntwo\r\n"));

        server.file("/a.lua", "three\n");
        user.grin("lock", "--upgrade");
        user.grin("sync");
        assertThat(files()).isEqualTo(Map.of("a.lua", "three\n"));

        user.has("a.lua", "three\r\n");
        project("");
        user.grin("sync");
        assertThat(files()).isEmpty();
    }

    @Test
    void downloadedNamesAreKeysAndNotCode() {
        server.file("/s.zip", Archives.zip("my-sound.dfpwm", "1", "z=print(1),y.dfpwm", "2"));
        project(
                "'files': [{'from': 'WEB/s.zip', 'to': '.'}], 'blocks': {'s': '{stem} = \\'{path}\\','}, 'templates': 'm.lua'");
        user.has("m.lua", "local s = {\n-- grin:begin s\n-- grin:end\n}\nprint(s['my-sound'], s['z=print(1),y'])");

        user.grin("sync");

        assertThat(user.lua(read("m.lua"))).isEqualToIgnoringWhitespace("my-sound.dfpwm z=print(1),y.dfpwm");
    }
}
