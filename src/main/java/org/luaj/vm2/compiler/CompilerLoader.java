package org.luaj.vm2.compiler;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.Prototype;

/**
 * Makes {@link GameCompiler} work when a host loads LuaJ and Grin with different class loaders. The JVM grants
 * package-private access only within one loader, so this loader defines a second copy of the whole compiler package,
 * LuaJ's classes and Grin's together. All other classes come from Grin's loader, so the copy produces the host's own
 * Lua values, and nothing is added to the host's loader.
 */
@NullMarked
final class CompilerLoader extends ClassLoader {
    private static final String PACKAGE_PREFIX = GameCompiler.class.getPackageName() + ".";

    /** Callers exchange these types with the copy, so both sides must have the same ones. */
    private static final Set<String> SHARED_TYPES =
            Set.of(GameCompiler.Interrupts.class.getName(), GameCompiler.SyntaxError.class.getName());

    private static final Method COMPILE = new CompilerLoader().findCompileMethod();

    private CompilerLoader() {
        super("grin-compiler", GameCompiler.class.getClassLoader());
    }

    /** Calls {@link GameCompiler#compile} of the copy, and throws whatever that throws. */
    static Prototype compile(LuaString text, LuaString chunkName, GameCompiler.Interrupts interrupts) {
        try {
            return (Prototype) COMPILE.invoke(null, text, chunkName, interrupts);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) e.getCause();
        } catch (IllegalAccessException e) {
            throw new LinkageError("Grin cannot call its copy of the Lua compiler", e);
        }
    }

    private Method findCompileMethod() {
        try {
            return loadClass(GameCompiler.class.getName())
                    .getMethod("compile", LuaString.class, LuaString.class, GameCompiler.Interrupts.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Grin cannot load its copy of the Lua compiler", e);
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(PACKAGE_PREFIX) || SHARED_TYPES.contains(name)) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : defineCopy(name);
    }

    private Class<?> defineCopy(String name) throws ClassNotFoundException {
        try (InputStream classFile = openClassFile(name)) {
            if (classFile == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = classFile.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    /** Asks both loaders, because a mod's loader may share another mod's classes without sharing its files. */
    private static @Nullable InputStream openClassFile(String name) {
        String path = "/" + name.replace('.', '/') + ".class";
        InputStream fromLuaJ = LexState.class.getResourceAsStream(path);
        return fromLuaJ != null ? fromLuaJ : GameCompiler.class.getResourceAsStream(path);
    }
}
