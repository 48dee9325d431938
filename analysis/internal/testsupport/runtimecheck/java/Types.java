package runtimecheck;

import java.lang.invoke.MethodType;
import java.lang.reflect.*;
import java.math.BigInteger;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

/** Relates erased types. BigInteger stands for \bigint, and null for the type of null. */
class Types {
    static final List<Class<?>> WIDENING =
        List.of(byte.class, short.class, int.class, long.class, float.class, double.class);
    static final Map<String, Class<?>> BASIC = Stream.concat(
            WIDENING.stream(), Stream.<Class<?>>of(char.class, boolean.class, void.class))
        .collect(Collectors.toMap(Class::getName, c -> c));

    private static final ClassValue<List<Class<?>>> ANCESTORS = new ClassValue<>() {
        @Override protected List<Class<?>> computeValue(Class<?> c) {
            List<Class<?>> all = new ArrayList<>();
            for (Class<?> each = c; each != null; each = each.getSuperclass()) all.add(each);
            for (int i = 0; i < all.size(); i++) {
                for (Class<?> face : all.get(i).getInterfaces()) if (!all.contains(face)) all.add(face);
            }
            if (c.isInterface()) all.add(Object.class);
            return all;
        }
    };

    /** The class, its superclasses, and then its interfaces. */
    static List<Class<?>> ancestors(Class<?> c) { return ANCESTORS.get(c); }

    static boolean isOfProgram(Class<?> c) { return !c.isArray() && c.getClassLoader() instanceof Javac.Loader; }

    static Class<?> boxed(Class<?> c) { return MethodType.methodType(c).wrap().returnType(); }

    static Class<?> unboxed(Class<?> c) { return MethodType.methodType(c).unwrap().returnType(); }

    static boolean isIntegral(Class<?> c) {
        return c == char.class || c == BigInteger.class || c != null && WIDENING.subList(0, 4).contains(c);
    }

    static boolean isReference(Class<?> c) { return !c.isPrimitive() && c != BigInteger.class; }

    /** Whether a value converts without boxing. */
    static boolean widens(Class<?> from, Class<?> to) {
        if (from == null) return isReference(to);
        if (to == BigInteger.class) return isIntegral(from);
        int rank = WIDENING.indexOf(from == char.class ? short.class : from);
        return to.isAssignableFrom(from) || 0 <= rank && rank < WIDENING.indexOf(to);
    }

    private static boolean converts(Class<?> from, Class<?> to) {
        return widens(from, to) || from != null && (to.isAssignableFrom(boxed(from)) || widens(unboxed(from), to));
    }

    static boolean fits(List<Class<?>> from, List<Class<?>> to, BiPredicate<Class<?>, Class<?>> converts) {
        if (from.size() != to.size()) return false;
        for (int i = 0; i < from.size(); i++) if (!converts.test(from.get(i), to.get(i))) return false;
        return true;
    }

    /** Picks an overload by widening, then with boxing, then with the narrowing that annotations allow; or null. */
    static <M> M choose(List<M> overloads, Function<M, List<Class<?>>> parameters, List<Class<?>> arguments) {
        List<BiPredicate<Class<?>, Class<?>>> phases =
            List.of(Types::widens, Types::converts, (a, b) -> widens(a, b) || isIntegral(a) && isIntegral(b));
        for (BiPredicate<Class<?>, Class<?>> phase : phases) {
            List<M> applicable = overloads.stream().filter(m -> fits(arguments, parameters.apply(m), phase)).toList();
            for (M m : applicable) {
                List<Class<?>> own = parameters.apply(m);
                if (applicable.stream().allMatch(other -> fits(own, parameters.apply(other), Types::widens))) return m;
            }
        }
        return null;
    }

    /** The erasure of a type of an ancestor's, as a class inherits it. */
    static Class<?> seenFrom(Class<?> heir, Type type) {
        if (type instanceof ParameterizedType p) return (Class<?>) p.getRawType();
        if (type instanceof GenericArrayType a) return seenFrom(heir, a.getGenericComponentType()).arrayType();
        if (!(type instanceof TypeVariable<?> variable)) return (Class<?>) type;
        for (Class<?> c : ancestors(heir)) {
            List<Type> supertypes = new ArrayList<>(List.of(c.getGenericInterfaces()));
            supertypes.add(c.getGenericSuperclass());
            for (Type supertype : supertypes) {
                if (supertype instanceof ParameterizedType p && p.getRawType() == variable.getGenericDeclaration()) {
                    int i = List.of(variable.getGenericDeclaration().getTypeParameters()).indexOf(variable);
                    return seenFrom(heir, p.getActualTypeArguments()[i]);
                }
            }
        }
        return seenFrom(heir, variable.getBounds()[0]);
    }
}
