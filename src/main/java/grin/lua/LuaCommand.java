package grin.lua;

import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.core.Grin;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A command or macro that an extension registered, and the extension's file. It runs as a program on the user's
 * computer, and can do only what such a program can.
 */
@API(status = API.Status.INTERNAL)
public record LuaCommand(String name, String description, Path file) {
    /** Builds the computer of {@code grin}, with this extension ready to load. */
    public ComputerBuilder computer(Grin grin) {
        return Sandbox.withPrograms(ExtensionApi.computer(grin, file));
    }

    /** Returns the job that runs the command on a computer from {@link #computer}. */
    public Job job(List<String> arguments) {
        List<String> words = new ArrayList<>(List.of(name));
        words.addAll(arguments);
        return Job.program(Sandbox.PROGRAMS + "command.lua", words).withoutStartup();
    }
}
