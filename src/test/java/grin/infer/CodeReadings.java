package grin.infer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.archive.Tree;
import grin.model.PackageName;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Lets the fuzzers see what inference reads in one file, as text that the portable engine's results can be compared with. */
public final class CodeReadings {
    private CodeReadings() {}

    /** A line for each literal, then the file's traits, then its code without strings and comments. */
    public static String ofLua(String source) {
        StringJoiner lines = new StringJoiner("\n");
        for (Literal literal : CodeScanner.literals(source)) {
            lines.add("%s %s %s %s %d %s"
                    .formatted(
                            literal.text(),
                            literal.use().name().toLowerCase(Locale.ROOT).replace("_require", ""),
                            literal.isPrefix(),
                            literal.namesFolder(),
                            literal.position(),
                            CodeTraits.isConditional(source, literal.position(), false)));
        }
        lines.add("%s %s %s %s %s"
                .formatted(
                        CodeTraits.returnsValue(source),
                        CodeTraits.onlyDefinesFunctions(source),
                        CodeTraits.replacesLoaders(source),
                        CodeTraits.needsPreprocessor(source),
                        CodeTraits.clearsDisk(source)));
        return lines.add(CodeScanner.bareCode(source, source.length())).toString();
    }

    /** A line for each submodule of the repository {@code ann/app}. */
    public static String ofGitmodules(String text) {
        PackageCode code = new PackageCode(Tree.of(Map.of(".gitmodules", text.getBytes(ISO_8859_1))), "app");
        StringJoiner lines = new StringJoiner("\n");
        for (Submodule submodule : Submodule.missingFrom(code, PackageName.parse("ann/app"))) {
            lines.add(submodule.folder() + " " + (submodule.repository() == null ? "nil" : submodule.repository()));
        }
        return lines.toString();
    }
}
