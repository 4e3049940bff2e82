package grin.computer;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Lua;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import org.junit.jupiter.api.Test;

class PipedOutputTest {
    @Test
    void printedTextComesOutExactlyAndUnwrapped() {
        assertThat(Lua.output("print(('word '):rep(400)) print() write('a') io.write(1, 'b\\n') print('c', 'd')"))
                .isEqualTo("word ".repeat(400) + "\n\na1b\nc\td");
    }

    @Test
    void aLineWrittenInPiecesIsOneLine() {
        assertThat(Lua.output("for i = 1, 30000 do write('abc') end print() write('end')"))
                .isEqualTo("abc".repeat(30000) + "\nend");
    }

    @Test
    void equalLinesAreAllKept() {
        assertThat(Lua.output("for i = 1, 50 do print('same') end").lines()).hasSize(50);
    }

    @Test
    void errorsGoToTheOtherStream() {
        Lua.Ran ran = Lua.run(Lua.computer(), "write('half') printError('careful') print('out') error('boom')");

        assertThat(ran.outcome()).isEqualTo(new Outcome(Outcome.Kind.FAILED, ""));
        assertThat(ran.out()).isEqualTo("half\nout\n");
        assertThat(ran.err()).startsWith("careful\n").contains("test.lua:1: boom");
    }

    @Test
    void aProgressLineComesOutOnce() {
        assertThat(Lua.output("""
                        print("start")
                        local _, y = term.getCursorPos()
                        for _, draw in ipairs({ write, term.write }) do
                            for percent = 0, 100, 50 do
                                term.setCursorPos(1, y) term.clearLine() draw(percent .. "%") sleep(0)
                            end
                        end
                        print()
                        term.write("wiped") term.clearLine() term.setCursorPos(1, y + 1)
                        print("end")
                        """)).isEqualTo("start\n100%\nend");
    }

    @Test
    void drawingIsReadFromTopToBottom() {
        assertThat(Lua.output("""
                        term.setCursorPos(3, 5) term.blit("low", "000", "fff")
                        term.setCursorPos(1, 2) term.write("high ") term.write("up")
                        term.clear()
                        term.setCursorPos(1, 1) term.write("next")
                        """)).isEqualTo("high up\n  low\nnext");
    }

    @Test
    void printingInAWindowIsUnwrappedAndNotRepeatedByRedraws() {
        assertThat(Lua.output("""
                        local inner = window.create(term.current(), 1, 1, 10, 3)
                        term.redirect(inner)
                        for i = 1, 5 do print("line number " .. i) end
                        inner.redraw()
                        """).lines())
                .containsExactly("line number 1", "line number 2", "line number 3", "line number 4", "line number 5");
    }

    @Test
    void aWindowThatScrollsByItselfLosesNoLine() {
        assertThat(Lua.output("""
                        local inner = window.create(term.current(), 1, 1, 10, 3)
                        for i = 1, 6 do inner.scroll(1) inner.setCursorPos(1, 3) inner.write("n" .. i) end
                        """).lines()).containsExactly("n1", "n2", "n3", "n4", "n5", "n6");
    }

    @Test
    void textForAHiddenWindowIsNotOutput() {
        assertThat(Lua.output("""
                        local screen = term.redirect(window.create(term.current(), 1, 1, 10, 3, false))
                        print("captured")
                        term.redirect(screen)
                        print("shown")
                        """)).isEqualTo("shown");
    }

    @Test
    void theScreenAnswersAsAWindowDoes() {
        assertThat(Lua.run(Lua.computer().size(3, 2), """
                                local screen = term.current()
                                screen.setVisible(false) term.blit("ab", "12", "34") screen.setVisible(true)
                                print() print(screen.getLine(1))
                                """).output()).isEqualTo("ab\nab \t120\t34f");
    }

    @Test
    void aProgramIsStoppedWhenNothingReadsItsOutput() {
        PrintWriter closed = new PrintWriter(Writer.nullWriter());
        closed.close();
        try (Computer computer =
                Lua.computer(Lua.disk("yes", "while true do print('y') end")).build()) {
            assertThat(computer.run(
                            Job.program("yes", List.of()), new Pipes(InputStream.nullInputStream(), closed, closed)))
                    .isEqualTo(new Outcome(Outcome.Kind.STOPPED, ""));
        }
    }

    @Test
    void pagingDoesNotWait() {
        assertThat(Lua.output("textutils.pagedPrint(('x\\n'):rep(59) .. 'x')").lines())
                .hasSize(60);
    }

    @Test
    void noCharacterReachesTheTerminalAsAControlCode() {
        Lua.Ran ran = Lua.run(
                Lua.computer(), "for c = 0, 255 do write(string.char(c)) end term.write('\\27[2J') error('\\155', 0)");

        assertThat(ran.out() + ran.err()).doesNotContainPattern("[\\p{Cc}&&[^\n\t]]");
        assertThat(ran.out()).contains("♥", "▌", "é", "←[2J");
    }
}
