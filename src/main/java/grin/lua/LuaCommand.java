package grin.lua;

import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.core.Grin;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** A command or macro that the extension in a file registers. It runs as a program on the user's computer. */
@API(status = API.Status.INTERNAL)
public record LuaCommand(String name, String description, Path file) {
    /** The computer of {@code grin}, with this extension on it. */
    public ComputerBuilder computer(Grin grin) {
        return Sandbox.withPrograms(ExtensionApi.computer(grin, file));
    }

    /** The job that runs the command on that computer. */
    public Job job(List<String> arguments) {
        List<String> words = new ArrayList<>(List.of(name));
        words.addAll(arguments);
        return Job.program(Sandbox.PROGRAMS + "command.lua", words).withoutStartup();
    }
}
