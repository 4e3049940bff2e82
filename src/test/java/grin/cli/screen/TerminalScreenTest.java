package grin.cli.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.computer.Keys;
import grin.computer.Outcome;
import grin.kit.Lua;
import grin.scene.SceneBuilder;
import grin.vm.Native;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jline.terminal.Size;
import org.jline.terminal.impl.LineDisciplineTerminal;
import org.junit.jupiter.api.Test;
import org.luaj.vm2.LuaValue;

class TerminalScreenTest {
    private static final String BACK_TO_MAIN_SCREEN = "\033[?1049l";

    private final ByteArrayOutputStream shown = new ByteArrayOutputStream();

    /** Runs a program on a terminal of 30 by 4. Its global {@code send} stands for the user's keyboard. */
    private Outcome run(String code) throws IOException {
        return run(code, UnaryOperator.identity(), Job.program("main", List.of()));
    }

    private Outcome run(String code, UnaryOperator<ComputerBuilder> hardware, Job job) throws IOException {
        LineDisciplineTerminal terminal = new LineDisciplineTerminal("test", "xterm", shown, UTF_8);
        terminal.setSize(Size.of(30, 4));
        ComputerBuilder builder = Lua.computer(Lua.disk("main", code))
                .onBoot((computer, vm) -> vm.globals().set("send", new Native("send", args -> {
                    try {
                        terminal.processInputBytes(args.string(1).getBytes(UTF_8));
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                    return LuaValue.NONE;
                })));
        try (Computer computer = hardware.apply(builder).build()) {
            return new TerminalScreen(computer, terminal, true).show(job);
        }
    }

    private List<String> leftBehind() {
        String all = shown.toString(UTF_8);
        assertThat(all).containsOnlyOnce(BACK_TO_MAIN_SCREEN);
        return all.substring(all.indexOf(BACK_TO_MAIN_SCREEN) + BACK_TO_MAIN_SCREEN.length())
                .lines()
                .toList();
    }

    @Test
    void aProgramsOutputStaysAfterItEnds() throws IOException {
        assertThat(run("for i = 1, 5 do print(i) end print(term.getSize())").succeeded())
                .isTrue();
        assertThat(leftBehind()).containsExactly("1", "2", "3", "4", "5", "30 4");
    }

    @Test
    void aBurstOfTypingArrivesWhole() throws IOException {
        run("send(('x'):rep(300) .. '\\r') local line = read() term.clear() term.setCursorPos(1, 1) print(#line)");

        assertThat(leftBehind()).containsExactly("300");
    }

    @Test
    void aKeySwitchesToAMonitorWhereAClickIsATouch() throws IOException {
        run("""
                local click = "\\27[<0;2;3M"
                send("\\29" .. click .. "\\29" .. click)
                local touch = table.concat({ os.pullEvent("monitor_touch") }, " ")
                print(touch, select(3, os.pullEvent("mouse_click")))
                print(term.getSize())
                """, new SceneBuilder(Path.of("")).attach("left=monitor")::applyTo, Job.program("main", List.of()));

        assertThat(leftBehind()).containsExactly("monitor_touch left 2 3 2 3", "30 3");
    }

    @Test
    void theShellHasTabs() throws IOException {
        List<Integer> counts = new ArrayList<>();
        run(
                "note(multishell.getCount()) os.shutdown()",
                builder -> builder.onBoot((computer, vm) -> {
                    vm.globals().set("note", new Native("note", args -> LuaValue.valueOf(counts.add(args.integer(1)))));
                    computer.queueInput("paste", "bg main");
                    computer.queueInput("key", Keys.ENTER, false);
                }),
                Job.shell());

        assertThat(counts).containsExactly(2);
    }

    @Test
    void twoInterruptsStopAProgramThatIgnoresThem() throws IOException {
        assertThat(run("send('\\3\\3') while true do os.pullEventRaw() end").kind())
                .isEqualTo(Outcome.Kind.STOPPED);
        assertThat(leftBehind()).isEmpty();
    }
}
