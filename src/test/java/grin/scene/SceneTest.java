package grin.scene;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.Json;
import grin.computer.Attachment;
import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.Outcome;
import grin.computer.Peripheral;
import grin.computer.Route;
import grin.computer.Side;
import grin.kit.Lua;
import grin.net.AddressPolicy;
import grin.peripheral.Monitor;
import grin.vm.Native;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.luaj.vm2.LuaValue;

/** Covers what a host does with a scene from Java, and the fast clock. */
class SceneTest {
    private static final String MODEM = "'attach': {'top': 'modem'}";

    private final List<String> failures = new ArrayList<>();

    /** Builds a fast scene from JSON with single quotes. The other computers have the program {@code other}. */
    private ComputerBuilder scene(String json, String other) {
        return new SceneBuilder(Path.of(""))
                .json(Json.parse(json.replace('\'', '"')), "scene.json")
                .machines(disk -> Lua.computer(Lua.disk("other.lua", other)))
                .onFailure(failures::add)
                .applyTo(Lua.computer().fast());
    }

    /** Adds the global function {@code host}, which runs Java. */
    private static ComputerBuilder withHost(ComputerBuilder builder, Consumer<Scene> action) {
        return builder.onBoot((computer, vm) -> vm.globals().set("host", new Native("host", args -> {
            action.accept(requireNonNull(Scene.of(computer)));
            return LuaValue.NONE;
        })));
    }

    @Test
    void aSceneMayBeWrittenAsSpreadsheetsAndEditorsSaveIt() {
        String json = "{'computers': [{'id': '3', 'kind': ' Turtle ', 'fuel': ' 80', 'label': 'Zoe\\u0308'}]}";

        assertThat(Lua.run(
                                scene(json, ""),
                                "print(os.getComputerID(), turtle.getFuelLevel(), os.getComputerLabel():byte(3, -1))")
                        .output())
                .isEqualTo("3\t80\t235");
    }

    @Test
    void everyClockFollowsAJump() {
        assertThat(Lua.run(Lua.computer().fast(), """
                        local game, real = os.epoch(), os.epoch("utc")
                        sleep(3600)
                        print(os.clock(), os.day(), os.epoch() - game, os.epoch("utc") - real, os.date("!%F %T"))
                        os.setAlarm(18.5) os.pullEvent("alarm") print(os.time())
                        """).output().lines())
                .containsExactly("3600\t4\t259200000\t3600000\t2025-01-01 01:00:00", "18.5");
    }

    @Test
    void timePassesForAProgramThatNeverSleeps() {
        assertThat(Lua.run(Lua.computer().fast(), """
                        while os.clock() < 0.1 do end
                        os.startTimer(0)
                        repeat os.queueEvent("busy") until os.pullEvent() == "timer"
                        print(os.clock() > 0.1)
                        """).output()).isEqualTo("true");
    }

    @Test
    void theClockDoesNotJumpPastARequest() {
        ComputerBuilder slow = Lua.computer()
                .fast()
                .http(AddressPolicy.PUBLIC_ONLY, Map.of())
                .route(url -> {
                    LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
                    return Route.answer(new byte[0]);
                });
        assertThat(Lua.run(slow, "os.startTimer(600) http.request('http://localhost/') print((os.pullEvent()))")
                        .output())
                .isEqualTo("http_success");
    }

    @Test
    void aRunRepeatsExactlyAlsoWhenMessagesAreLost() {
        String chatter = "rednet.open('top') while true do sleep(math.random()) rednet.send(0, math.random(99)) end";
        String listener = """
                host() rednet.open("top")
                local set = {}
                for i = 1, 20 do set[{}] = i end
                for key, i in pairs(set) do write(i .. " " .. tostring(key) .. " ") end
                for _ = 1, 20 do print(os.epoch("utc"), read(), rednet.receive()) end
                """;
        String json = "{'computers': [{" + MODEM + "}" + (", {'run': 'other', " + MODEM + "}").repeat(2) + "]}";
        List<String> runs = new ArrayList<>();
        for (double share : List.of(0.5, 0.5, 0.0)) {
            ComputerBuilder lossy = withHost(scene(json, chatter), scene -> scene.dropModemMessages(share, 1));
            runs.add(Lua.run(lossy, listener, "line\n".repeat(20)).output());
        }
        assertThat(runs.get(0)).isEqualTo(runs.get(1)).isNotEqualTo(runs.get(2));
    }

    @Test
    void aProgramThatTakesAnyEventWaitsForTheOthersAndNotForKeys() {
        String json = "{'computers': [{" + MODEM + "}, {'run': 'other', " + MODEM + "}]}";
        Lua.Ran ran = Lua.run(
                scene(json, "sleep(60) peripheral.call('top', 'transmit', 1, 2, 'late')"),
                "peripheral.call('top', 'open', 1) print(os.pullEvent()) os.pullEvent()");

        assertThat(ran.out()).isEqualTo("modem_message\ttop\t1\t2\tlate\t0\n");
        assertThat(ran.outcome().kind()).isEqualTo(Outcome.Kind.OUT_OF_INPUT);
    }

    @Test
    void aServerThatYieldsOnItsWayUpIsListeningWhenTheFirstComputerStarts() {
        String server = """
                for _ = 1, 50 do os.queueEvent("loading") os.pullEvent("loading") end
                rednet.open("top") rednet.send(rednet.receive())
                """;
        String json = "{'computers': [{" + MODEM + "}, {'run': 'other', " + MODEM + "}]}";

        assertThat(Lua.run(scene(json, server), "rednet.open('top') rednet.send(1, 'hi') print(rednet.receive(1))")
                        .output())
                .isEqualTo("1\thi\tnil");
    }

    @Test
    void aFailureIsReportedWithItsIdAndEveryThreadEnds() {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        ComputerBuilder builder = new SceneBuilder(Path.of(""))
                .json(Json.parse("""
                        {"computers": [{}, {"id": 5, "run": "fail"}, {"id": 6, "run": "halt"}, {"id": 7}]}"""), "")
                .machines(disk -> Lua.computer(Lua.disk("fail", "error('broken')", "halt", "halt()"))
                        .onBoot((computer, vm) -> vm.globals().set("halt", new Native("halt", args -> {
                            threads.add(Thread.currentThread());
                            vm.halt("Out of memory");
                            return LuaValue.NONE;
                        })))
                        .romOverlay(Lua.disk("autorun/note.lua", "note()"))
                        .onBoot((computer, vm) -> vm.globals().set("note", new Native("note", args -> {
                            threads.add(Thread.currentThread());
                            return LuaValue.NONE;
                        }))))
                .onFailure(failures::add)
                .applyTo(Lua.computer().fast());

        assertThat(Lua.run(builder, "sleep(1) print('went on')").output()).isEqualTo("went on");
        assertThat(failures)
                .containsExactly(
                        "computer 5: \"fail\" failed: /fail:1: broken",
                        "computer 6: the computer was shut down: Out of memory");
        assertThat(threads).hasSize(3).noneMatch(Thread::isAlive);
    }

    @Test
    void aTimeoutStopsAnotherComputerThatNeverYields() {
        ComputerBuilder builder = scene("{'computers': [{}, {'run': 'other'}]}", "while true do end");

        assertThat(Lua.run(builder.timeout(Duration.ofMillis(300)), "")
                        .outcome()
                        .kind())
                .isEqualTo(Outcome.Kind.TIMED_OUT);
        assertThat(failures).isEmpty();
    }

    @Test
    void aRunningSceneGainsPeripheralsAndComputers() {
        ComputerBuilder builder = withHost(
                scene("{}", "peripheral.call('top', 'transmit', 1, 1, {os.getComputerID(), term.isColour()})"),
                scene -> scene.add(
                        Json.parse(("{'computers': [{'id': 0, " + MODEM + "}, {'kind': 'normal', 'run': 'other', "
                                        + MODEM + "}]}")
                                .replace('\'', '"')),
                        "the test"));

        assertThat(Lua.run(builder, """
                        host() peripheral.call("top", "open", 1)
                        print(os.pullEvent("peripheral"))
                        print(table.unpack((select(5, os.pullEvent("modem_message")))))
                        """).output().lines()).containsExactly("peripheral\ttop", "1\tfalse");
    }

    @Test
    void theMonitorProgramDrawsOnAMonitorAndHearsItsTouches() {
        List<Monitor> monitors = new ArrayList<>();
        ComputerBuilder builder = withHost(scene("{'computers': [{'attach': {'left': 'monitor:2x1'}}]}", ""), scene -> {
                    monitors.add(scene.monitors().get(0).monitor());
                    monitors.get(0).touch(18, 5);
                })
                .mount("tools", Lua.disk("click", "host() print(os.pullEvent('mouse_click'))"));

        Lua.run(builder, "shell.run('monitor left /tools/click')").output();
        assertThat(monitors.get(0).frame().text()).isEqualTo("mouse_click 1 18 5");
    }

    @Test
    void anEmbeddersPeripheralIsConnectedForEachBoot() {
        List<String> calls = new ArrayList<>();
        Peripheral lamp = new Peripheral() {
            @Override
            public List<String> types() {
                return List.of("lamp");
            }

            @Override
            public Map<String, Method> methods() {
                return Map.of("light", (caller, arguments) -> caller.onNextTick(() -> LuaValue.valueOf(caller.name())));
            }

            @Override
            public void attach(Attachment computer) {
                calls.add("attach to " + computer.computer().id());
            }

            @Override
            public void detach(Attachment computer) {
                calls.add("detach");
            }
        };
        ComputerBuilder builder = Lua.computer().fast().id(3).onBuild((Computer computer) -> {
            computer.attach(Side.TOP, lamp);
            computer.redstone().setInput(Side.LEFT, 4);
        });

        assertThat(Lua.run(builder, "print(peripheral.find('lamp').light(), os.clock(), rs.getAnalogInput('left'))")
                        .output())
                .isEqualTo("top\t0.05\t4");
        assertThat(calls).containsExactly("attach to 3", "detach");
    }
}
