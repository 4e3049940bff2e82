package grin.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * A reader can find a type by its name, and learns at its top what it is for. Class files hold no comments, so this
 * parses the sources.
 */
class SourceConventionsTest {
    private record TopLevelType(String packageName, String simpleName, boolean hasJavadoc) {
        String name() {
            return packageName + "." + simpleName;
        }
    }

    private static List<TopLevelType> mainTypes;

    @BeforeAll
    static void parseTheMainSources() throws IOException {
        mainTypes = typesIn("src/main/java");
    }

    private static List<TopLevelType> typesIn(String folder) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (Stream<Path> paths = Files.walk(Path.of(folder));
                StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
            List<Path> sources =
                    paths.filter(path -> path.toString().endsWith(".java")).toList();
            JavacTask task = (JavacTask)
                    compiler.getTask(null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
            List<TopLevelType> types = new ArrayList<>();
            for (CompilationUnitTree unit : task.parse()) {
                for (Tree declaration : unit.getTypeDecls()) {
                    if (declaration instanceof ClassTree type) {
                        String javadoc = Trees.instance(task).getDocComment(TreePath.getPath(unit, type));
                        types.add(new TopLevelType(
                                unit.getPackageName().toString(),
                                type.getSimpleName().toString(),
                                javadoc != null && !javadoc.isBlank()));
                    }
                }
            }
            assertThat(types).as("types in %s", folder).isNotEmpty();
            return types;
        }
    }

    @Test
    void everyMainTypeOpensWithJavadoc() {
        assertThat(mainTypes.stream().filter(type -> !type.hasJavadoc()).map(TopLevelType::name))
                .as("types without an opening comment")
                .isEmpty();
    }

    @Test
    void noTwoTypesShareANameUnlessBothAreReleased() throws IOException {
        Set<String> released = new HashSet<>();
        for (RecordedRelease release : RecordedRelease.all()) {
            release.lines(RecordedRelease.JAVA_API).forEach(line -> released.add(line.substring(0, line.indexOf(':'))));
        }
        Map<String, List<String>> bySimpleName = Stream.concat(mainTypes.stream(), typesIn("src/test/java").stream())
                .collect(Collectors.groupingBy(
                        TopLevelType::simpleName, Collectors.mapping(TopLevelType::name, Collectors.toList())));

        assertThat(bySimpleName.values().stream().filter(names -> names.size() > 1 && !released.containsAll(names)))
                .as("types that share a name")
                .isEmpty();
    }
}
