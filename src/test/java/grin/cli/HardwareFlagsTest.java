package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Manual;
import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Covers the flags that attach hardware, a project's scene, and what a wrong scene says. */
class HardwareFlagsTest {
    @AutoClose
    private final User user = new User();

    @Test
    void theManualsExamplesWork() {
        Manual.follow("docs/reference/hardware.md", user, page -> page);
    }

    @Test
    void aMiningTurtleDigsDownToBedrock() {
        assertThat(user.lua("""
                        while turtle.digDown() do turtle.down() end
                        print(turtle.getItemCount(), select(2, turtle.inspectDown()).name, peripheral.getType("left"))
                        """, "--turtle", "--fast", "--attach", "left=modem"))
                .isEqualTo("63\tminecraft:bedrock\tmodem");
    }

    @Test
    void aFloppysStartupReplacesTheComputersOwn() {
        user.has("floppy/startup.lua", "io.open('disk/ran', 'w'):write('yes'):close()");
        User.write(user.computer, "startup.lua", "print('own')");

        assertThat(user.lua("print(rs.getInput('top'))", "--attach", "left=drive:floppy", "--attach", "top=redstone"))
                .isEqualTo("true");
        assertThat(user.folder.resolve("floppy/ran")).hasContent("yes");
    }

    @Test
    void machineFlagsHoldForEveryComputerWhoseFolderIsBesideTheScene() {
        user.has(
                "world/scene.json",
                "{\"computers\": [{\"id\": 9}, {\"folder\": \"host\", \"run\": \"note\"}, {\"run\": \"absent\"}]}",
                "world/host/note.lua",
                "io.open('seen', 'w'):write(tostring(grin), ' ', (term.getSize())):close()");

        User.Result result =
                user.succeeds("run", "--scene", "world/scene.json", "--stock", "--size", "30x10", "--fast", "id");

        assertThat(result.out()).contains("#9");
        assertThat(result.err()).contains("computer 1: \"absent\" failed: No such program");
        assertThat(user.folder.resolve("world/host/seen")).hasContent("nil 30");
    }

    @Test
    void aProjectsTestsRunInItsSceneAndLeaveItsFoldersAlone() {
        user.has(
                "grin.json", "{\"scene\": \"spec/scene.json\"}",
                "spec/scene.json", """
                        {"computers": [{"attach": {"top": "modem"}},
                          {"attach": {"top": "modem"}, "folder": "server", "run": "/project/serve"}]}""",
                "spec/server/greeting", "hello",
                "serve.lua",
                        "fs.move('greeting', 'sent') sleep(1) rednet.open('top') rednet.send(0, io.lines('sent')())",
                "spec/a_spec.lua",
                        "it('hears', function() rednet.open('top') expect({rednet.receive(5)}):same{1, 'hello'} end)");

        assertThat(user.grin("test", "--fast")).contains("1 passed, 0 failed");
        assertThat(user.folder.resolve("spec/server/greeting")).exists();
    }

    @Test
    void aSceneInAProjectNamesNothingOutsideIt() throws IOException {
        user.has("project/grin.json", "{\"scene\": \"../scene.json\"}", "scene.json", "{}", "secret/block.lua", "");
        Files.createSymbolicLink(user.folder.resolve("project/link"), user.folder.resolve("secret"));

        assertThat(user.refused("test", "--project", "project")).contains("../scene.json is outside the project");
        for (String entry : new String[] {
            "\"folder\": \"../secret\"",
            "\"folder\": \"link/new\"",
            "\"attach\": {\"top\": \"drive:" + user.top + "\"}",
            "\"attach\": {\"top\": \"lua:link/block.lua\"}"
        }) {
            user.has("project/scene.json", "{\"computers\": [{}, {" + entry + "}]}");
            assertThat(user.refused("run", "--scene", "project/scene.json", "id"))
                    .contains("project/scene.json: computers[1].", "is outside the project");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            []                                                 | this must be an object
            {'computer': []}                                   | computer: there is no such field. Did you mean computers?
            {'computers': {}}                                  | computers: this must be a list
            {'computers': [{'kind': 'robot'}]}                 | computers[0].kind: this must be one of advanced, normal, turtle, pocket
            {'computers': [{'at': [1, 2]}]}                    | computers[0].at: this must be three whole numbers
            {'computers': [{'at': [0, 320, 0]}]}               | computers[0].at[1]: this must be a whole number from -64 to 319
            {'computers': [{'fuel': 5}]}                       | computers[0].fuel: only a turtle has fuel
            {'computers': [{'run': 'id'}]}                     | computers[0].run: the first computer is the command's own
            {'computers': [{}, {'id': 0}]}                     | computers[1].id: the first computer has the id 0
            {'computers': [{'id': 2}, {'id': 2}]}              | computers[1].id: another computer has the id 2
            {'computers': [{'at': [0,0,0]}, {'at': [0,0,0]}]}  | computers[1].at: computer 0 is at [0, 0, 0]
            {'computers': [{'attach': {'up': 'modem'}}]}       | computers[0].attach.up: "up" is not a side
            {'computers': [{'attach': {'top': 'pickaxe'}}]}    | computers[0].attach.top: a pickaxe fits only on the left or right
            {'blocks': [{'from': [0, 0, 0], 'name': 'stone'}]} | blocks[0].to: this is missing
            {'blocks': [{'at': [0, 0, 0], 'name': 'Stone'}]}   | blocks[0].name: this must be a name in small letters
            {'network': [{'type': 'chest', 'inventory': {'28': 'coal'}}]} | network[0].inventory.28: the slots are numbered from 1 to 27
            """)
    void aWrongSceneNamesTheFileTheFieldAndWhatWouldBeRight(String json, String message) {
        user.has("scene.json", json.replace('\'', '"'));

        assertThat(user.refused("run", "--scene", "scene.json", "id")).contains("scene.json: " + message);
    }

    @Test
    void aSceneHasALimitOnComputers() {
        user.has("scene.json", "{\"computers\": [" + "{},".repeat(257) + "]}");

        assertThat(user.refused("run", "--scene", "scene.json", "id")).contains("at most 256 computers");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            monitor           | write SIDE=TYPE
            left=moniter      | Did you mean monitor?
            left=monitor:9x9  | a monitor is from 1x1 to 8x6 blocks
            left=lua:none.lua | there is no file
            left=lua:bad.lua  | bad.lua must end like this
            left=drive:bad.lua | bad.lua is a file
            """)
    void aWrongAttachmentSaysWhatWouldBeRight(String attachment, String message) {
        user.has("bad.lua", "return 5");

        assertThat(user.refused("run", "--attach", attachment, "id")).contains("--attach " + attachment, message);
    }
}
