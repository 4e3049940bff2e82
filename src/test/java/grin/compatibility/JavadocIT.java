package grin.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import grin.core.Grin;
import java.io.IOException;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The Javadoc jar that the build made agrees with the {@code @API} marks. */
class JavadocIT {
    @Test
    void itHasAPageForEachSupportedTypeAndNoOther() throws IOException {
        List<String> supported = JavaApiListing.mainClasses().stream()
                .filter(type -> type.getEnclosingClass() == null)
                .filter(type -> JavaApiListing.isVisible(type) && !JavaApiListing.isInternal(type))
                .map(type -> type.getName().replace('.', '/') + ".html")
                .toList();

        try (ZipFile jar = new ZipFile("target/grin-" + Grin.version() + "-javadoc.jar")) {
            assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.matches("(\\w+/)+[A-Z]\\w*\\.html")))
                    .contains("grin/core/Grin.html")
                    .containsExactlyInAnyOrderElementsOf(supported);
        }
    }
}
