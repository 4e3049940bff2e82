package grin.computer;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Lua;
import org.junit.jupiter.api.Test;

class PipedInputTest {
    @Test
    void readTakesOneLineEachTime() {
        String code = "write('Name? ') local name = read() sleep(0) print(name .. '/' .. #io.read())";

        assertThat(Lua.run(Lua.computer(), code, "Zoë\r\n" + "x".repeat(1000)).output())
                .isEqualTo("Name? Zoë\nZoë/1000");
    }

    @Test
    void aPasswordIsNotShown() {
        assertThat(Lua.run(Lua.computer(), "write('Key: ') print(#read('*'))", "abc\n")
                        .output())
                .isEqualTo("Key: ***\n3");
    }

    @Test
    void aProgramThatTakesKeysHasThemTyped() {
        String code = "print((select(2, os.pullEvent('char')))) print(keys.getName((select(2, os.pullEvent('key')))))";

        assertThat(Lua.run(Lua.computer(), code, "y\n").output()).isEqualTo("y\nenter");
    }

    @Test
    void waitingPastTheEndOfTheInputStopsTheProgram() {
        for (String wait : new String[] {"read()", "os.pullEvent('key')", "os.pullEvent()"}) {
            Lua.Ran ran = Lua.run(Lua.computer(), "write('More? ') " + wait);

            assertThat(ran.outcome().kind()).isEqualTo(Outcome.Kind.OUT_OF_INPUT);
            assertThat(ran.out()).isEqualTo("More? \n");
        }
    }

    @Test
    void aTimerMayEndTheWait() {
        assertThat(Lua.output("parallel.waitForAny(read, function() sleep(0.1) end) print('went on')"))
                .isEqualTo("went on");
    }

    @Test
    void theShellRunsEachLineAndEndsWithThem() {
        ComputerBuilder computer = Lua.computer(Lua.disk("ask.lua", "sleep(0) print('got ' .. read())"));

        assertThat(Lua.run(computer, Job.shell(), "ask\nan answer\nmkdir d\ncd d\nid\n")
                        .output()
                        .lines())
                .containsExactly("> ask", "got an answer", "> mkdir d", "> cd d", "d> id", "This is computer #0");
    }

    @Test
    void theShellRebootsAndReadsOn() {
        ComputerBuilder computer = Lua.computer(Lua.disk("startup.lua", "print('up')", "again.lua", "os.reboot()"));

        assertThat(Lua.run(computer, Job.shell(), "again\nagain\n").output().lines())
                .containsExactly("up", "> again", "up", "> again", "up");
    }
}
