package grin.vm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.luaj.vm2.LuaValue;

/** Removing a table's entry works also when Java has just collected the keys that were removed before it. */
class TableRemovalTest {
    private static final String LONG_STRING = "('k'):rep(40) .. n";

    /** Fills {@code t}, then empties it in four rounds with a collection after each. */
    private static final String FILL_AND_EMPTY = """
            local function key(n) return %s end
            local t = {}
            for n = 1, 400 do t[key(n)] = n end
            local function removeRound(round)
                for k, n in pairs(t) do
                    if n %% 4 == round then t[k] = nil end
                end
            end
            for round = 0, 3 do
                removeRound(round)
                collect()
            end
            """;

    @AutoClose
    private final Vm vm = new Vm();

    @BeforeEach
    void luaCanCollect() {
        vm.globals().set("collect", new Native("collect", args -> {
            System.gc();
            return LuaValue.NONE;
        }));
    }

    @ParameterizedTest
    @ValueSource(strings = {LONG_STRING, "{}", "function() return n end", "n % 2 == 0 and {} or -n"})
    void noRemovedEntryIsLeft(String key) {
        assertThat(LuaSnippets.run(vm, FILL_AND_EMPTY.formatted(key) + "return next(t) == nil"))
                .isEqualTo("true");
    }

    /** A key that is in a table twice would make {@code pairs} go round for ever. */
    @Test
    void aKeyThatIsStoredAgainIsVisitedOnce() {
        assertThat(LuaSnippets.run(vm, FILL_AND_EMPTY.formatted(LONG_STRING) + """
                        t[next(t) or key(1)] = 'again'
                        local visits = 0
                        for _ in pairs(t) do
                            visits = visits + 1
                            if visits > 1000 then return 'endless' end
                        end
                        return visits
                        """))
                .isEqualTo("1");
    }
}
