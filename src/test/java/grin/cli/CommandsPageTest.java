package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Manual;
import grin.kit.User;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class CommandsPageTest {
    private static final String PAGE = "docs/reference/commands.md";
    private static final Pattern FLAG = Pattern.compile("(?<=`)--?[a-z][-a-z0-9]*");

    @Test
    void theWalkWorks() {
        try (User user = new User()) {
            user.github.release("ann/ui", "1.0", "ui.lua", "return {}");
            for (String version : List.of("1.0", "2.0")) {
                String program = "print('Hello from " + version + "')";
                user.github.release(
                        "ann/app", version, "grin.json", "{\"dependencies\": \"ann/ui\"}", "bin/app.lua", program);
            }
            Manual.follow(PAGE, user, page -> page);
        }
    }

    @Test
    void eachCommandsRowNamesExactlyTheFlagsThatItTakes() {
        Map<String, Set<String>> groups = new HashMap<>();
        Map<String, String[]> commands = new HashMap<>();
        for (String line : User.read(Path.of(PAGE)).lines().toList()) {
            String[] cells = line.split(" *\\| *", -1);
            if (cells.length == 5) {
                groups.computeIfAbsent(cells[1], group -> new TreeSet<>()).addAll(flags(cells[2]));
            } else if (cells.length == 6 && cells[1].startsWith("`")) {
                commands.put(cells[1].split("[` ]", -1)[1], cells);
            }
        }

        assertThat(commands).containsOnlyKeys(Commands.names());
        commands.forEach((name, cells) -> {
            Set<String> documented = flags(cells[3]);
            for (String group : ("every command, " + cells[4]).split(", ", -1)) {
                documented.addAll(groups.getOrDefault(group, Set.of()));
            }
            Subcommand command = Objects.requireNonNull(Commands.named(name));
            assertThat(documented)
                    .as("the flags of %s in %s", name, PAGE)
                    .containsExactlyInAnyOrderElementsOf(Commands.parser(command)
                            .getCommandSpec()
                            .optionsMap()
                            .keySet());
        });
    }

    private static Set<String> flags(String cell) {
        Set<String> flags = new TreeSet<>();
        FLAG.matcher(cell).results().forEach(flag -> flags.add(flag.group()));
        return flags;
    }
}
