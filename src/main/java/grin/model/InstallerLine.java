package grin.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A {@code wget} or {@code pastebin} line, as READMEs give them. Its {@link #toSpec spec} is {@code installer:} and the
 * line, so the requirements and the lock hold a line as they hold any other source. No line ever reaches a shell.
 *
 * @param words the whole line, starting with the program; any other kind of line is refused
 * @param folder the shell's working folder on the computer, without a leading slash
 */
@API(status = API.Status.STABLE)
public record InstallerLine(List<String> words, String folder) {
    /** What the download is called in the package's own folder. It stays there until the line has been run. */
    @API(status = API.Status.INTERNAL)
    public static final String SCRIPT = ".installer";

    private static final String PREFIX = "installer:";
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"?|[^\\s\"]+");
    private static final Pattern ADDRESS = Pattern.compile("(?is)https?://([^/?#][^?#]*).*");
    private static final Pattern PASTE = Pattern.compile("(?:(?:https?://)?pastebin\\.com/(?:raw/)?)?([A-Za-z0-9]+)");
    private static final Pattern TO_ENCODE = Pattern.compile("[^A-Za-z0-9._~:/?&=+,-]");
    private static final Pattern ENCODED = Pattern.compile("%(\\p{XDigit}{2})");

    /** The parts of an address that say nothing of what it installs. */
    private static final Pattern UNTELLING_PART = Pattern.compile(
            ".*install.*|setup.*|startup.*|raw|refs|heads?|tags|blob|main|master|dev|latest|releases|download|-|src");

    public InstallerLine {
        words = List.copyOf(words);
        if (addressIn(words) == null) {
            throw GrinException.invalid("Write one of: wget run ADDRESS [ARGS], wget ADDRESS [FILE],"
                    + " pastebin run CODE [ARGS], pastebin get CODE FILE");
        }
    }

    /** Reads a line, which is split at spaces except between double quotes, as the game's shell does. */
    public static InstallerLine parse(String line) {
        return of(WORD.matcher(line)
                .results()
                .map(word -> word.group(word.group(1) == null ? 0 : 1))
                .toList());
    }

    /** A line that runs at the top of the disk. */
    public static InstallerLine of(List<String> words) {
        return new InstallerLine(words, "");
    }

    /** The line that a spec holds, or null for any other kind of source. */
    public static @Nullable InstallerLine of(Spec spec) {
        if (!isHeldBy(spec)) {
            return null;
        }
        List<String> words = new ArrayList<>(Text.split(spec.rest(), ' '));
        words.replaceAll(
                word -> word.equals("%") ? "" : ENCODED.matcher(word).replaceAll(InstallerLine::decodeCharacter));
        boolean hasFolder = !words.isEmpty() && words.get(0).startsWith("/");
        String folder = hasFolder ? words.remove(0).substring(1) : "";
        return new InstallerLine(words, folder);
    }

    /** Whether a spec stands for a line. */
    public static boolean isHeldBy(Spec spec) {
        return spec.kind() == Spec.Kind.PREFIXED && spec.target().startsWith(PREFIX);
    }

    /** Whether a word is one of the programs that a line starts with. */
    public static boolean isProgram(String word) {
        return Set.of("wget", "pastebin").contains(word);
    }

    private static @Nullable String addressIn(List<String> words) {
        boolean isRun = words.size() > 2 && words.get(1).equals("run");
        if (words.size() > 1 && words.get(0).equals("wget")) {
            String address = words.get(isRun ? 2 : 1);
            return ADDRESS.matcher(address).matches() ? address : null;
        }
        boolean isGet = words.size() > 3 && words.get(1).equals("get");
        if ((isRun || isGet) && words.get(0).equals("pastebin")) {
            Matcher paste = PASTE.matcher(words.get(2));
            return paste.matches() ? paste.group(1) : null;
        }
        return null;
    }

    /** The address of a {@code wget} line, or the code of a paste. */
    public String address() {
        return String.valueOf(addressIn(words));
    }

    public boolean isPaste() {
        return words.get(0).equals("pastebin");
    }

    /** Whether the download is run, and not only saved as a file. */
    public boolean runsScript() {
        return words.get(1).equals("run");
    }

    public Spec toSpec() {
        List<String> parts = new ArrayList<>(folder.isEmpty() ? List.of() : List.of("/" + folder));
        parts.addAll(words);
        parts.replaceAll(
                word -> word.isEmpty() ? "%" : TO_ENCODE.matcher(word).replaceAll(InstallerLine::encodeCharacter));
        return Spec.parse(PREFIX + String.join(" ", parts));
    }

    /** The game has one byte for each character, and shows those that it lacks as question marks. */
    private static String encodeCharacter(MatchResult match) {
        char character = match.group().charAt(0);
        return character > 0xFF ? "?" : String.format("%%%02X", (int) character);
    }

    private static String decodeCharacter(MatchResult match) {
        return Matcher.quoteReplacement(Character.toString(Integer.parseInt(match.group(1), 16)));
    }

    /**
     * The name that the line's package gets if none is given. Most scripts are called {@code install.lua}, so those are
     * named after their repository, or the nearest folder that says something.
     */
    public PackageName defaultName() {
        if (isPaste()) {
            return PackageName.derive("pastebin", address());
        }
        List<String> parts = Text.split(ADDRESS.matcher(address()).replaceFirst("$1"), '/');
        for (int index = parts.size() - 1; index > 0; index--) {
            String part = parts.get(index).replaceFirst("\\.lua$", "");
            if (!UNTELLING_PART.matcher(part.toLowerCase(Locale.ROOT)).matches()) {
                return PackageName.derive("wget", part);
            } else if (parts.get(0).contains("github") && parts.size() > 3) {
                return PackageName.derive("wget", parts.get(2));
            }
        }
        return PackageName.derive("wget", parts.isEmpty() ? "" : parts.get(0));
    }

    /** The line as it would be typed, safe to show on a terminal. */
    @Override
    public String toString() {
        return Text.oneLine(words.stream()
                .map(word -> word.matches("\\S+") ? word : '"' + word + '"')
                .collect(Collectors.joining(" ")));
    }
}
