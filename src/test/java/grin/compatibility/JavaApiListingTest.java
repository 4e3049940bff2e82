package grin.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The comparison of listings tells changes that break a caller from those that do not. */
class JavaApiListingTest {
    @TempDir
    private Path folder;

    /** Compiles a type {@code A}, and whatever follows it in the source. */
    private URLClassLoader compile(String version, String source) throws IOException {
        Path file = Files.createDirectory(folder.resolve(version)).resolve("A.java");
        Files.writeString(file, "import java.util.*; public " + source);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", ".", file.toString()))
                .isZero();
        return new URLClassLoader(new URL[] {file.getParent().toUri().toURL()});
    }

    private List<String> breaks(String before, String after) throws IOException, ClassNotFoundException {
        try (URLClassLoader released = compile("released", before);
                URLClassLoader current = compile("current", after)) {
            return JavaApiListing.breaks(
                    JavaApiListing.of(List.of(released.loadClass("A"))), List.of(current.loadClass("A")));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class A { public void f() {} }        | class A { public void g() {} }              | void f()
            class A { public List<String> f; }    | class A { public List<Long> f; }            | String> f
            class A { public int f; }             | class A { public final int f = 0; }         | int f
            class A { public void f() {} }        | class A { protected void f() {} }           | void f()
            class A { public void f() {} }        | class A { public static void f() {} }       | void f()
            class A { public void f() {} }        | class A { public final void f() {} }        | void f()
            class A { public A() {} }             | class A { public A() throws Exception {} }  | new()
            class A {}                            | final class A {}                            | extensible
            class A {}                            | abstract class A {}                         | public class
            class A implements Cloneable {}       | class A {}                                  | Cloneable
            interface A {}                        | interface A extends Runnable {}             | newly abstract
            interface A { default void f() {} }   | interface A { void f(); }                   | newly abstract
            abstract class A {}                   | abstract class A { abstract void f(); }     | newly abstract
            enum A { X, Y }                       | enum A { X }                                | constant Y
            record A(int x) {}                    | record A(int x, int y) {}                   | new(int)
            """)
    void aBreakIsFound(String before, String after, String reported) throws Exception {
        assertThat(breaks(before, after)).anyMatch(line -> line.contains(reported));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class A { protected final void f() {} } | class A { public void f() {} public void g() {} }
            final class A { public void f() {} }    | class A extends B {} class B { public void f() {} }
            interface A { void f(); }               | interface A { default void f() {} default void g() {} }
            enum A { X }                            | enum A { X, Y }
            record A(int x) {}                      | record A(int x, int y) { public A(int x) { this(x, 0); } }
            """)
    void aCompatibleChangePasses(String before, String after) throws Exception {
        assertThat(breaks(before, after)).isEmpty();
    }
}
