package grin;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest {
    private static final List<String> LOWEST_FIRST = List.of(
            "model",
            "disk",
            "net",
            "vm",
            "assemble",
            "archive",
            "infer",
            "computer",
            "peripheral",
            "scene",
            "source",
            "resolve",
            "store",
            "core",
            "loose",
            "lua",
            "author",
            "server",
            "cli");

    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("grin");

    private static String[] packages(List<String> layers) {
        return layers.stream().map(layer -> "grin." + layer + "..").toArray(String[]::new);
    }

    private static void forbid(List<String> layers, String... imports) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(layers))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(imports)
                .check(CODE);
    }

    @Test
    void everyClassIsInALayer() {
        classes().should().resideInAnyPackage(packages(LOWEST_FIRST)).check(CODE);
    }

    @Test
    void aLayerImportsOnlyLowerOnes() {
        for (int above = 1; above < LOWEST_FIRST.size(); above++) {
            forbid(LOWEST_FIRST.subList(0, above), packages(LOWEST_FIRST.subList(above, LOWEST_FIRST.size())));
        }
    }

    @Test
    void onlyTheCommandLineUsesItsLibraries() {
        forbid(LOWEST_FIRST.subList(0, LOWEST_FIRST.indexOf("cli")), "picocli..", "org.jline..");
    }
}
