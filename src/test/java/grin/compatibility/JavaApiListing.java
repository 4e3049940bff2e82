package grin.compatibility;

import grin.core.Grin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Describes Java types as lines of text, one for each type, supertype and public or protected member, and finds the
 * lines of an earlier listing that no longer hold. A line starts with its type's name and a colon.
 */
final class JavaApiListing {
    private static final String ABSTRACT_METHOD = "[^:]+: (public|protected|package) abstract .*\\(.*";

    private JavaApiListing() {}

    /** Every class of {@code src/main}. Integration tests get them in a jar, and other tests in a folder. */
    static List<Class<?>> mainClasses() {
        try {
            URL location = Grin.class.getProtectionDomain().getCodeSource().getLocation();
            Path path = Path.of(location.toURI());
            if (Files.isDirectory(path)) {
                return classesIn(path);
            }
            try (FileSystem jar = FileSystems.newFileSystem(path)) {
                return classesIn(jar.getPath("/"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<Class<?>> classesIn(Path folder) throws IOException {
        String separator = folder.getFileSystem().getSeparator();
        try (Stream<Path> files = Files.walk(folder)) {
            return files.map(file -> folder.relativize(file).toString().replace(separator, "."))
                    .filter(name -> name.endsWith(".class") && !name.endsWith("-info.class"))
                    .<Class<?>>map(name -> load(name.substring(0, name.lastIndexOf('.'))))
                    .toList();
        }
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name, false, Grin.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Whether code in another package can name this type. */
    static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    /** Whether a member, a type or a type around it is marked as internal. */
    static boolean isInternal(AnnotatedElement element) {
        API mark = element.getAnnotation(API.class);
        return (mark != null && mark.status() == API.Status.INTERNAL)
                || (element instanceof Class<?> type
                        && type.getEnclosingClass() != null
                        && isInternal(type.getEnclosingClass()));
    }

    /** The listing of the visible types, without what is marked as internal. */
    static SortedSet<String> of(Collection<Class<?>> types) {
        SortedSet<String> lines = new TreeSet<>();
        for (Class<?> type : types) {
            if (isVisible(type) && !isInternal(type)) {
                lines.addAll(describe(
                        type,
                        member -> types.contains(member.getDeclaringClass())
                                && !isInternal((AnnotatedElement) member)
                                && isCallable(member)));
            }
        }
        return lines;
    }

    /** A method that takes a package-private type is no use to another package, whatever its own modifiers are. */
    private static boolean isCallable(Member member) {
        return !(member instanceof Executable executable)
                || Arrays.stream(executable.getParameterTypes()).allMatch(JavaApiListing::isVisible);
    }

    /** Says how the types fail code that was written against a listing. The result is empty if they only add to it. */
    static List<String> breaks(Collection<String> released, Collection<Class<?>> types) {
        Set<String> satisfied = new TreeSet<>();
        List<String> breaks = new ArrayList<>();
        for (Class<?> type : types.stream().filter(JavaApiListing::isVisible).toList()) {
            List<String> lines = describe(type, member -> true);
            lines.forEach(line -> satisfied.addAll(withStricterModifiers(line)));
            if (released.contains(type.getName() + ": extensible")) {
                lines.stream()
                        .filter(line -> line.matches(ABSTRACT_METHOD))
                        .filter(line -> withStricterModifiers(line).stream().noneMatch(released::contains))
                        .forEach(line -> breaks.add("newly abstract: " + line));
            }
        }
        released.stream()
                .filter(line -> !satisfied.contains(line))
                .forEach(line -> breaks.add("gone or changed: " + line));
        return breaks;
    }

    /** A declaration also serves code that knew it as protected, final or abstract. */
    private static List<String> withStricterModifiers(String line) {
        return Stream.of(line, line.replace(": public ", ": protected "))
                .flatMap(form -> Stream.of(
                        form,
                        form.replaceFirst(": (public|protected) ", ": $1 final "),
                        form.replaceFirst(": (public|protected) ", ": $1 abstract ")))
                .toList();
    }

    /** Abstract methods are always described. Other members are if they are wanted. */
    static List<String> describe(Class<?> type, Predicate<Member> wanted) {
        String prefix = type.getName() + ": ";
        List<String> lines = new ArrayList<>();
        lines.add(prefix + declaration(type));
        if (isExtensible(type)) {
            lines.add(prefix + "extensible");
        }
        for (Type supertype : supertypes(type)) {
            if (supertype != Object.class && isVisible(erasure(supertype))) {
                lines.add(prefix + "is a " + supertype.getTypeName());
            }
        }
        for (RecordComponent component : type.isRecord() ? type.getRecordComponents() : new RecordComponent[0]) {
            lines.add(prefix + "component " + component.getGenericType().getTypeName() + " " + component.getName());
        }
        for (Member member : members(type)) {
            if (Modifier.isAbstract(member.getModifiers()) || wanted.test(member)) {
                lines.add(line(type, member));
            }
        }
        return lines;
    }

    private static String declaration(Class<?> type) {
        String kind = type.isAnnotation()
                ? "@interface"
                : type.isInterface() ? "interface" : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
        int mask = kind.equals("class") ? Modifier.ABSTRACT | Modifier.STATIC : 0;
        return modifiers(type.getModifiers(), mask) + kind + typeParameters(type.getTypeParameters());
    }

    private static boolean isExtensible(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface()
                        || Arrays.stream(type.getDeclaredConstructors()).anyMatch(c -> isVisible(c.getModifiers())));
    }

    private static Set<Type> supertypes(Class<?> type) {
        Set<Type> all = new LinkedHashSet<>();
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .forEach(parent -> {
                    all.add(parent);
                    all.addAll(supertypes(erasure(parent)));
                });
        return all;
    }

    private static Class<?> erasure(Type type) {
        return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
    }

    /** The constructors, fields and methods that another package can use or must implement, inherited ones included. */
    private static List<Member> members(Class<?> type) {
        List<Member> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
        members.addAll(List.of(type.getFields()));
        members.addAll(List.of(type.getMethods()));
        Set<String> overridden = new TreeSet<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            members.addAll(List.of(owner.getDeclaredFields()));
            for (Method method : owner.getDeclaredMethods()) {
                // A public class has a bridge to each public method that it inherits from a package-private one.
                if (!method.isBridge() && overridden.add(method.getName() + List.of(method.getParameterTypes()))) {
                    if (!Modifier.isPublic(method.getModifiers()) || !Modifier.isAbstract(method.getModifiers())) {
                        members.add(method);
                    }
                }
            }
        }
        return members.stream()
                .filter(member -> !member.isSynthetic())
                .filter(member -> isVisible(member.getModifiers())
                        || (Modifier.isAbstract(member.getModifiers()) && isExtensible(type)))
                .distinct()
                .toList();
    }

    /** The line for a member as a type has it. */
    static String line(Class<?> type, Member member) {
        String prefix = type.getName() + ": ";
        if (member instanceof Field field) {
            return field.isEnumConstant()
                    ? prefix + "constant " + field.getName()
                    : prefix + modifiers(field.getModifiers(), Modifier.STATIC | Modifier.FINAL)
                            + field.getGenericType().getTypeName() + " " + field.getName();
        }
        Executable executable = (Executable) member;
        // Only a subclass can tell whether a method is final or abstract.
        int mask = Modifier.STATIC | (isExtensible(type) ? Modifier.FINAL | Modifier.ABSTRACT : 0);
        String generics = typeParameters(executable.getTypeParameters());
        String name = executable instanceof Constructor
                ? "new"
                : ((Method) executable).getGenericReturnType().getTypeName() + " " + executable.getName();
        String parameters = names(Arrays.stream(executable.getGenericParameterTypes()), ", ");
        Type[] thrown = executable.getGenericExceptionTypes();
        return prefix + modifiers(executable.getModifiers(), mask) + (generics.isEmpty() ? "" : generics + " ") + name
                + "(" + (executable.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + (thrown.length == 0 ? "" : " throws " + names(Arrays.stream(thrown), ", "));
    }

    private static String modifiers(int modifiers, int mask) {
        return (Modifier.isPublic(modifiers) ? "public " : Modifier.isProtected(modifiers) ? "protected " : "package ")
                + ((modifiers & mask & Modifier.ABSTRACT) == 0 ? "" : "abstract ")
                + ((modifiers & mask & Modifier.FINAL) == 0 ? "" : "final ")
                + ((modifiers & mask & Modifier.STATIC) == 0 ? "" : "static ");
    }

    private static String typeParameters(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Arrays.stream(variables)
                        .map(variable ->
                                variable.getName() + " extends " + names(Stream.of(variable.getBounds()), " & "))
                        .collect(Collectors.joining(", ", "<", ">"));
    }

    private static String names(Stream<Type> types, String separator) {
        return types.map(Type::getTypeName).collect(Collectors.joining(separator));
    }
}
