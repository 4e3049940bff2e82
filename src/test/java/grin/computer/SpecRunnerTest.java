package grin.computer;

import static grin.computer.SpecResult.Status.FAILED;
import static grin.computer.SpecResult.Status.PASSED;
import static grin.computer.SpecResult.Status.PENDING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import grin.kit.Lua;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpecRunnerTest {
    private static SpecRunner runner(String... files) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return new SpecRunner(
                Lua.computer(Lua.disk(files)), new Pipes(InputStream.nullInputStream(), nowhere, nowhere));
    }

    private static List<SpecResult> run(String spec) {
        return runner("a_spec.lua", spec).run("a_spec.lua", result -> {});
    }

    @Test
    void eachTestHasANameAPlaceAndAStatus() {
        assertThat(run("""
                        describe("a list", function()
                            it("passes", function() expect({ 1, { 2 } }):same({ 1, { 2 } }):contains({ 2 }) end)
                            it("fails", function()
                                expect({ a = { 1, 2 } }):same({ a = { 1, 3 } })
                            end)
                            pending("waits")
                            it("skips", function() pending() error("reached") end)
                        end)
                        """))
                .extracting(SpecResult::place, SpecResult::name, SpecResult::status, SpecResult::message)
                .containsExactly(
                        tuple("a_spec.lua:2", "a list passes", PASSED, ""),
                        tuple(
                                "a_spec.lua:4",
                                "a list fails",
                                FAILED,
                                "expected { a = { 1, 3 } }\n but got { a = { 1, 2 } }\nat .a[2]: 2 instead of 3"),
                        tuple("a_spec.lua:6", "a list waits", PENDING, ""),
                        tuple("a_spec.lua:7", "a list skips", PENDING, ""));
    }

    @Test
    void everyExpectationCanFail() {
        assertThat(run("""
                        it("eq", function() expect({}):eq({}) end)
                        it("ne", function() expect(1):ne(1) end)
                        it("same", function() expect({ 1, extra = false }):same({ 1 }) end)
                        it("type", function() expect(1):type("string") end)
                        it("matches", function() expect("abc"):matches("^b") end)
                        it("contains", function() expect("abc"):contains(".") end)
                        it("error", function() expect.error(print) end)
                        it("message", function() expect.error(error, "x"):eq("y") end)
                        it("forgotten colon", function() expect(1).eq(1) end)
                        """)).hasSize(9).extracting(SpecResult::status).containsOnly(FAILED);
    }

    @Test
    void hooksNestAndStubsAreUndoneEvenAfterAFailure() {
        assertThat(run("""
                        local log = ""
                        before_each(function() log = log .. "(" end)
                        after_each(function() log = log .. ")" end)
                        describe("inner", function()
                            before_each(function() log = log .. "[" end)
                            after_each(function() log = log .. "]" end)
                            it("stubs", function() stub(_G, "type", 1) stub(_G, "type", 2) error({ code = 7 }) end)
                        end)
                        it("looks", function() expect(log):eq("([])(") expect(type):type("function") end)
                        """))
                .extracting(SpecResult::status, SpecResult::message)
                .containsExactly(tuple(FAILED, "threw { code = 7 }"), tuple(PASSED, ""));
    }

    @Test
    void aFileThatDoesNotLoadIsAFailure() {
        assertThat(run("it('x', function()\n)")).singleElement().satisfies(result -> {
            assertThat(result.status()).isEqualTo(FAILED);
            assertThat(result.message()).contains("a_spec.lua:2:");
        });
    }

    @Test
    void aTestThatStopsTheComputerFailsWithThoseAfterIt() {
        assertThat(run("it('a', print) it('b', read) it('c', print)"))
                .extracting(SpecResult::status)
                .containsExactly(PASSED, FAILED, FAILED);
    }

    @Test
    void specsAreFoundFilteredAndCanRequireModules() {
        SpecRunner runner = runner(
                        "lib/far.lua", "return 2",
                        "spec/deep/near.lua", "return 1",
                        "spec/deep/a_spec.lua", """
                                it("adds", function() expect(require("near") + require("far") .. shell.dir()):eq("3") end)
                                it("is left out", error)
                                """)
                .requireFrom("lib")
                .only("add");

        assertThat(runner.find("spec")).containsExactly("spec/deep/a_spec.lua");
        assertThat(runner.run("spec/deep/a_spec.lua", result -> {}))
                .extracting(SpecResult::status)
                .containsExactly(PASSED);
    }
}
