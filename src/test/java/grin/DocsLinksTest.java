package grin;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks that the manual's links, and the source's mentions of its pages, lead somewhere, and that its examples are run. */
class DocsLinksTest {
    private static final String RELATIVE_LINK = "\\]\\((?!\\w+:)([^)\\s]+)\\)";

    @Test
    void everyRelativeLinkLeadsToAFileAndItsHeading() throws IOException {
        List<Path> pages = new ArrayList<>(filesIn("docs", ".md"));
        pages.add(Path.of("README.md"));
        List<String> broken = new ArrayList<>();
        for (Path page : pages) {
            for (String link : found(RELATIVE_LINK, prose(page))) {
                if (!resolves(page, link)) {
                    broken.add(page + ": " + link);
                }
            }
        }

        assertThat(pages).hasSizeGreaterThan(1);
        assertThat(broken).isEmpty();
    }

    @Test
    void theTableOfPagesHasEveryPage() throws IOException {
        Path table = Path.of("docs/README.md");
        List<Path> listed = new ArrayList<>(List.of(table));
        found(RELATIVE_LINK, prose(table)).forEach(link -> listed.add(table.resolveSibling(link)));

        assertThat(listed).containsAll(filesIn("docs", ".md"));
    }

    @Test
    void everyPageThatTheSourceNamesExists() throws IOException {
        List<Path> sources = new ArrayList<>(filesIn("src/main/java", ".java"));
        sources.addAll(filesIn("lua-api/lib", ".lua"));
        List<Path> named = sources.stream()
                .flatMap(source -> found("(docs/[\\w/-]+\\.md)", User.read(source)).stream())
                .map(Path::of)
                .toList();

        assertThat(named).isNotEmpty().allSatisfy(page -> assertThat(page).exists());
    }

    @Test
    void everyPageWithAConsoleBlockIsNamedByATest() throws IOException {
        List<String> followed = filesIn("src/test/java", ".java").stream()
                .map(User::read)
                .filter(test -> test.contains("Manual.follow("))
                .flatMap(test -> found("\"(docs/[\\w/-]+\\.md)\"", test).stream())
                .toList();

        assertThat(filesIn("docs", ".md"))
                .filteredOn(page -> User.read(page).contains("```console"))
                .isNotEmpty()
                .isSubsetOf(followed.stream().map(Path::of).toList());
    }

    private static boolean resolves(Path page, String link) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
    }

    /** The names that GitHub gives a page's headings. */
    private static List<String> anchors(Path page) {
        return found("(?m)^#+ (.*)$", prose(page)).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    /** A page without its fenced blocks, where Lua can look like a link and a comment like a heading. */
    private static String prose(Path page) {
        return User.read(page).replaceAll("(?ms)^```.*?^```", "");
    }

    private static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<Path> filesIn(String folder, String ending) throws IOException {
        try (Stream<Path> paths = Files.walk(Path.of(folder))) {
            return paths.filter(path -> path.toString().endsWith(ending)).toList();
        }
    }
}
