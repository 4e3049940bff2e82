package grin.cli.screen;

import static org.assertj.core.api.Assertions.assertThat;

import grin.computer.Computer;
import grin.computer.Display;
import grin.computer.Frame;
import grin.computer.Job;
import grin.computer.Row;
import grin.kit.Lua;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FrameRendererTest {
    private static final String RED = ";38;2;204;76;76";

    /** The screen, 20 by 3, after a program has drawn on it. */
    private static Frame frameAfter(String code) {
        try (Computer computer =
                Lua.computer(Lua.disk("draw", code)).size(20, 3).build()) {
            computer.run(Job.program("draw", List.of()), new Display() {
                @Override
                public void changed() {}

                @Override
                public void scrolledOff(Row row) {}
            });
            return computer.frame();
        }
    }

    @Test
    void onlyWhatChangedIsPaintedAgain() {
        FrameRenderer painter = new FrameRenderer(ColourDepth.TRUE);
        Frame first = frameAfter("print('kept') printError('old')");

        assertThat(painter.paint(first, 80, 24)).contains("kept", RED, "old");
        assertThat(painter.paint(first, 80, 24)).isEmpty();
        assertThat(painter.paint(frameAfter("print('kept') write('new') term.setCursorBlink(true)"), 80, 24))
                .contains("new")
                .doesNotContain("kept")
                .endsWith("\033[2;4H\033[?25h");
    }

    @Test
    void aSmallerTerminalShowsTheTopLeftCorner() {
        assertThat(new FrameRenderer(ColourDepth.NONE).paint(frameAfter("print('\\27[2Jlong') print('below')"), 4, 1))
                .isEqualTo("\033[?25l\033[1;1H←[2J");
    }

    @Test
    void outputThatIsLeftBehindUsesTheTerminalsOwnColours() {
        Frame frame = frameAfter("print('plain') printError('red')");

        assertThat(new FrameRenderer(ColourDepth.TRUE)
                        .transcribe(frame.rows(), frame.palette())
                        .lines())
                .containsExactly("plain", "\033[0" + RED + "mred\033[0m");
    }

    @Test
    void theEnvironmentDecidesOnColours() {
        assertThat(ColourDepth.of(Map.of("NO_COLOR", "1", "COLORTERM", "truecolor"))
                        .select(0xff0000, false))
                .isEmpty();
        assertThat(ColourDepth.of(Map.of("TERM", "xterm-256color")).select(0xff0000, true))
                .isEqualTo(";48;5;196");
        assertThat(ColourDepth.of(Map.of("TERM", "linux")).select(0xff5050, false))
                .isEqualTo(";91");
    }
}
