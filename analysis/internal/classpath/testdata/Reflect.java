import java.lang.reflect.*;
import java.net.URI;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

/** Prints the JDK's home, and each top-level class of java.base. It describes those of a sample of packages. */
public class Reflect {
    static final StringBuilder out = new StringBuilder();

    public static void main(String[] args) throws Exception {
        out.append(System.getProperty("java.home"));
        Path base = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
        for (Path file : Files.walk(base).filter(p -> p.toString().endsWith(".class")).sorted().toList()) {
            String name = base.relativize(file).toString().replaceAll("\\.class$", "").replace('/', '.');
            if (name.contains("$") || name.contains("-")) continue;
            out.append("\n# ").append(name);
            if (name.matches("java\\.(util|time|math|text|nio)\\..*")) describe(Class.forName(name, false, null));
        }
        System.out.print(out);
    }

    static void describe(Class<?> c) {
        String kind = c.isInterface() ? "interface" : c.isEnum() ? "enum" : c.isRecord() ? "record" : "class";
        Type parent = c.getSuperclass() == Object.class ? null : c.getGenericSuperclass();
        String owner = "\n" + c.getName() + " ";
        out.append(owner + kind + " " + Modifier.toString(c.getModifiers() & ~Modifier.INTERFACE)
                + (c.isSealed() && !c.isEnum() ? " sealed" : "") + variables(c)
                + (parent == null ? "" : parent.getTypeName()) + list(c.getGenericInterfaces()));
        for (Field f : c.getDeclaredFields()) {
            if (f.isSynthetic()) continue;
            out.append(owner + (f.isEnumConstant() ? "constant " : "field ") + Modifier.toString(f.getModifiers()) + " "
                    + f.getGenericType().getTypeName() + " " + f.getName());
        }
        for (Method m : c.getDeclaredMethods()) {
            describe(owner + m.getGenericReturnType().getTypeName() + " " + m.getName(), m, 0);
        }
        int hidden = c.isEnum() ? 2 : c.isMemberClass() && !Modifier.isStatic(c.getModifiers()) ? 1 : 0;
        for (Constructor<?> m : c.getDeclaredConstructors()) describe(owner + "new " + c.getSimpleName(), m, hidden);
        for (Class<?> member : c.getDeclaredClasses()) describe(member);
    }

    static void describe(String head, Executable m, int hidden) {
        if (m.isSynthetic()) return;
        Type[] all = m.getGenericParameterTypes();
        Type[] declared = Arrays.copyOfRange(all, all.length - m.getParameterCount() + hidden, all.length);
        out.append(head + " " + Modifier.toString(m.getModifiers() & Modifier.methodModifiers()) + variables(m)
                + list(declared) + (m.isVarArgs() ? "..." : "") + list(m.getGenericExceptionTypes()));
    }

    static String variables(GenericDeclaration d) {
        return Stream.of(d.getTypeParameters()).map(v -> v.getName() + list(v.getBounds()))
                .collect(Collectors.joining(", ", "<", ">"));
    }

    static String list(Type[] types) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", ", "(", ")"));
    }
}
