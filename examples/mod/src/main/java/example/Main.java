package example;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Plays the part of the game. It takes a world's folder and a Lua file, and runs the file on the world's computer 0. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path world = Path.of(arguments[0]);
        Path program = Path.of(arguments[1]);

        try (GrinMod mod = new GrinMod(world.resolve("grin"))) {
            Computer computer = new Computer(world.resolve("computer/0"));
            mod.addApiTo(computer);
            computer.run(Files.readString(program), program.getFileName().toString());
        }
    }
}
