package grin.compatibility;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/** Each public type says whether it is supported, and the supported ones can be used without the internal ones. */
class SupportedApiTest {
    private static final JavaClasses CODE = new ClassFileImporter().importClasses(JavaApiListing.mainClasses());
    private static final Pattern TYPE_NAME = Pattern.compile("(\\w+\\.)+[\\w$]+");

    private static boolean isSupported(JavaClass type) {
        return JavaApiListing.isVisible(type.reflect()) && !JavaApiListing.isInternal(type.reflect());
    }

    @Test
    void everyPublicTypeIsMarkedAsSupportedOrInternal() {
        DescribedPredicate<JavaClass> marked = DescribedPredicate.describe(
                "marked with @API as STABLE or INTERNAL", type -> type.tryGetAnnotationOfType(API.class)
                        .filter(mark -> mark.status() == API.Status.STABLE || mark.status() == API.Status.INTERNAL)
                        .isPresent());

        classes()
                .that()
                .areTopLevelClasses()
                .and()
                .arePublic()
                .should(ArchCondition.from(marked))
                .check(CODE);
    }

    @Test
    void aSupportedTypeExposesNoInternalTypeInANewSignature() throws IOException {
        Set<String> released = new HashSet<>();
        for (RecordedRelease release : RecordedRelease.all()) {
            released.addAll(release.lines(RecordedRelease.JAVA_API));
        }

        classes()
                .that(DescribedPredicate.describe("are supported", SupportedApiTest::isSupported))
                .should(new ArchCondition<>("expose no internal type that a release did not expose there") {
                    @Override
                    public void check(JavaClass type, ConditionEvents events) {
                        Set<String> excused = internalMembersThatAnotherPackageUses(type);
                        for (String line : JavaApiListing.describe(type.reflect(), member -> true)) {
                            if (!released.contains(line) && !excused.contains(line) && namesAnInternalType(line)) {
                                events.add(SimpleConditionEvent.violated(type, line));
                            }
                        }
                    }
                })
                .check(CODE);
    }

    private static boolean namesAnInternalType(String line) {
        return TYPE_NAME
                .matcher(line)
                .results()
                .map(MatchResult::group)
                .anyMatch(name -> CODE.contain(name) && !isSupported(CODE.get(name)));
    }

    private static Set<String> internalMembersThatAnotherPackageUses(JavaClass type) {
        Set<String> lines = new HashSet<>();
        for (JavaMember member : type.getAllMembers()) {
            if (member.isAnnotatedWith(API.class)
                    && JavaApiListing.isInternal((AnnotatedElement) member.reflect())
                    && member.getAccessesToSelf().stream()
                            .anyMatch(use -> !use.getOriginOwner().getPackage().equals(type.getPackage()))) {
                lines.add(JavaApiListing.line(type.reflect(), member.reflect()));
            }
        }
        return lines;
    }
}
