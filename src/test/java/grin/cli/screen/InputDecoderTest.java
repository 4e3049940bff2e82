package grin.cli.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class InputDecoderTest {
    private static List<String> eventsOf(String sent) throws IOException {
        List<String> events = new ArrayList<>();
        StringReader reader = new StringReader(sent);
        new InputDecoder(millis -> reader.read(), new InputDecoder.Sink() {
                    @Override
                    public void event(String name, Object... arguments) {
                        events.add(name + Arrays.toString(arguments));
                    }

                    @Override
                    public void terminate(boolean interrupt) {
                        events.add(interrupt ? "interrupt" : "terminate");
                    }
                })
                .run();
        return events;
    }

    @Test
    void aCharacterIsAKeyACharAndARelease() throws IOException {
        assertThat(eventsOf("!é♥")).containsExactly("key[49, false]", "char[!]", "key_up[49]", "char[é]", "char[\3]");
    }

    @Test
    void sequencesBecomeKeysWithTheirModifiers() throws IOException {
        assertThat(eventsOf("\033OA\033[3~\033[1;5C\033[15~\033[99~\033"))
                .filteredOn(event -> event.startsWith("key["))
                .containsExactly(
                        "key[265, false]",
                        "key[261, false]",
                        "key[341, false]",
                        "key[262, false]",
                        "key[294, false]",
                        "key[341, false]");
    }

    @Test
    void controlTAndControlCTerminate() throws IOException {
        assertThat(eventsOf("\024\003")).containsExactly("terminate", "interrupt");
    }

    @Test
    void theMouseClicksDragsAndScrolls() throws IOException {
        assertThat(eventsOf("\033[<2;5;6M\033[<34;7;6M\033[<2;7;6m\033[<65;1;2M"))
                .containsExactly(
                        "mouse_click[2, 5, 6]", "mouse_drag[2, 7, 6]", "mouse_up[2, 7, 6]", "mouse_scroll[1, 1, 2]");
    }

    @Test
    void aPasteArrivesLineByLine() throws IOException {
        assertThat(eventsOf("\033[200~one\r\ntwo\033[201~"))
                .containsExactly("paste[one]", "key[257, false]", "key_up[257]", "paste[two]");
    }
}
