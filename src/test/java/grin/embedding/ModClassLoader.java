package grin.embedding;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Loads Grin as a mod loader would. The mod's files are in this loader, the host's are in its parent, and neither can
 * see the class path of the tests.
 */
final class ModClassLoader extends URLClassLoader {
    static final List<Path> CLASS_PATH = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of)
            .toList();

    static final Path LUAJ = CLASS_PATH.stream()
            .filter(entry -> entry.getFileName().toString().startsWith("luaj-"))
            .findFirst()
            .orElseThrow();

    ModClassLoader(List<Path> hostFiles, List<Path> modFiles) throws MalformedURLException {
        super(urls(modFiles), new URLClassLoader(urls(hostFiles), getPlatformClassLoader()));
    }

    private static URL[] urls(List<Path> files) throws MalformedURLException {
        List<URL> urls = new ArrayList<>();
        for (Path file : files) {
            urls.add(file.toUri().toURL());
        }
        return urls.toArray(URL[]::new);
    }

    /** Calls a static method of this loader's version of a class. */
    Object call(String className, String methodName, Object... arguments) throws ReflectiveOperationException {
        Class<?>[] types = Stream.of(arguments)
                .map(argument -> argument instanceof Path ? Path.class : argument.getClass())
                .toArray(Class<?>[]::new);
        Method method = loadClass(className).getDeclaredMethod(methodName, types);
        method.setAccessible(true);
        return method.invoke(null, arguments);
    }

    @Override
    public void close() throws IOException {
        super.close();
        ((URLClassLoader) getParent()).close();
    }
}
