package grin.core;

import grin.model.Fields;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.Range;
import grin.model.RangeWords;
import grin.model.Requirement;
import grin.model.Spec;
import java.util.List;
import java.util.Objects;

/**
 * Words the command that ends a warning, whole and ready to type.
 *
 * @param program {@code grin} in a terminal, and {@code grin-get} on a computer
 */
record SuggestedCommands(String program) {
    /** "Try: grin install SPEC", with a flag for each of the requirement's options that has one. */
    String install(Requirement requirement) {
        StringBuilder line = new StringBuilder("Try: " + program + " install " + argument(requirement.spec()));
        Fields options = new Fields(requirement.options().toJson());
        for (String option :
                List.of("name", "asset", "export", "include", "ignore", "resources", "program", "keep", "at")) {
            for (String value : Objects.requireNonNullElse(options.texts(option), List.<String>of())) {
                line.append(" --").append(option).append(' ').append(quoted(value));
            }
        }
        return line + (requirement.options().allFiles() ? " --all-files" : "");
    }

    /** The same for a locked package, as the user asked for it but with some options changed. */
    String install(Locked entry, Lock lock, Options changed) {
        Requirement asked = new Requirement(entry.source(), entry.options());
        for (Lock.Edge edge : lock.requires()) {
            if (edge.target().equals(entry.id())) {
                asked = edge.requirement();
            }
        }
        return install(new Requirement(asked.spec(), changed.over(asked.options())));
    }

    /** A terminal gets a range in words, because PowerShell drops the quotes that would keep its symbols from cmd.exe. */
    String argument(Spec spec) {
        if (spec.isPath()) {
            return quoted(spec.target());
        }
        Range range = spec.range();
        boolean inWords = program.equals("grin") && !range.isAny() && !range.isPin();
        return quoted(inWords ? spec.source() + "@" + RangeWords.toWords(range) : spec.toString());
    }

    /** Double quotes work in every shell. A character that a shell would act on even inside them is not passed on. */
    private static String quoted(String word) {
        String safe = word.replaceAll("[\"$`!\\p{Cntrl}]", "?");
        return safe.matches("[\\w./:@#+=,-]+") ? safe : "\"" + safe + "\"";
    }
}
