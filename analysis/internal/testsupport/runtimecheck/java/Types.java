import java.lang.invoke.MethodType;
import java.util.*;

/** Finds classes by name, and relates them. */
class Types {
    static final List<Class<?>> WIDENING = List.of(byte.class, short.class, int.class, long.class, float.class, double.class);
    private static final Map<String, Optional<Class<?>>> known = new HashMap<>();

    static Class<?> named(String name) {
        return find(name).orElseThrow(() -> new IllegalStateException("there is no class " + name));
    }

    static Optional<Class<?>> find(String name) {
        return name.endsWith("[]") ? find(name.substring(0, name.length() - 2)).map(Class::arrayType) : known.computeIfAbsent(name, Types::search);
    }

    private static Optional<Class<?>> search(String name) {
        for (Class<?> c : WIDENING) if (c.getName().equals(name)) return Optional.of(c);
        for (Class<?> c : List.of(char.class, boolean.class, void.class)) if (c.getName().equals(name)) return Optional.of(c);
        for (String full : List.of(name, name.replaceFirst("\\.(\\w+)$", "\\$$1"), "java.lang." + name, "java.util." + name)) {
            try {
                return Optional.of(Class.forName(full));
            } catch (ClassNotFoundException e) {
                continue;
            }
        }
        return Optional.empty();
    }

    static Class<?> boxed(Class<?> c) { return MethodType.methodType(c).wrap().returnType(); }

    static boolean isIntegral(Class<?> c) { return c == char.class || WIDENING.subList(0, 4).contains(c); }

    /** Whether a value converts without boxing. */
    static boolean widens(Class<?> from, Class<?> to) {
        int rank = WIDENING.indexOf(from == char.class ? short.class : from);
        return to.isAssignableFrom(from) || 0 <= rank && rank < WIDENING.indexOf(to);
    }
}
