package grin.fuzz;

import static grin.fuzz.TargetSupport.words;

import grin.computer.Computer;
import grin.disk.MemoryDisk;
import grin.model.GrinException;
import grin.scene.SceneBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Scene files. Each must either build its scene, or be refused with a message that names the file. */
final class SceneTarget {
    private static final String FILE = "scene.json";
    private static final List<String> SEEDS = List.of("""
            {"computers":[{"id":0,"kind":"turtle","at":[0,64,0],"facing":"north","fuel":10,\
            "attach":{"left":"pickaxe","right":"modem"},"inventory":{"1":{"name":"coal","count":8}}},\
            {"at":[1,64,0],"label":"a","attach":{"top":"monitor:3x2","back":"drive:disk"},"folder":"host","run":"id"}]}""", """
            {"blocks":[{"from":[-8,55,-8],"to":[8,63,8],"name":"stone","state":{"age":7}},\
            {"at":[0,64,1],"name":"chest","inventory":["dirt"],"network":true},{"at":[2,1,2],"peripheral":"speaker"}]}""", """
            {"computers":[{"attach":{"top":"modem:wired","left":"redstone:7"}},{"kind":"pocket","attach":{"back":"modem"}}],\
            "network":["monitor",{"type":"chest:54","name":"input","inventory":{"54":"coal"}}]}""");
    private static final List<String> WORDS = words("{ } [ ] , : \" - 0 9 .5 e9 2147483647 null true {}, [] \"\" x ../"
            + " \\u0000 \\u00e9 \"id\":0, \"id\":1, \"kind\":\"turtle\", \"kind\":\"pocket\", \"at\":[0,64,0],"
            + " \"fuel\":\"unlimited\", \"network\":\"input\", \"peripheral\":\"drive\", \"inventory\":[null],"
            + " \"right\":\"chest\", \"bottom\":\"lua:scene.json\", \"front\":\"modem:wired\", \"count\":65,");

    private SceneTarget() {}

    static Target create() {
        return new Target("scene", SEEDS, WORDS, SceneTarget::builds);
    }

    /** The file is read as a project's, so that no input can name anything outside the folder. */
    private static boolean builds(byte[] input) throws IOException {
        Path project = Files.createDirectories(Path.of("target/fuzz/scene").toAbsolutePath());
        Files.write(project.resolve(FILE), input);
        try {
            new SceneBuilder(project)
                    .forTestsOf(project)
                    .file(project, FILE, project)
                    .applyTo(Computer.builder(new MemoryDisk()))
                    .build()
                    .close();
            return true;
        } catch (GrinException e) {
            if (!e.getMessage().contains(FILE)) {
                throw new AssertionError("the message does not name the file: " + e.getMessage(), e);
            }
            return false;
        }
    }
}
