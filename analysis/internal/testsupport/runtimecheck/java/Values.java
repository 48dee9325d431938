package runtimecheck;

import java.math.BigInteger;

/** Converts between Java's values and those of specifications, whose integers are unbounded. */
class Values {
    /** A float or a double, as opposed to its box. */
    record Real(double value, boolean isFloat) {
        Real(double value) { this(value, false); }
    }

    static BigInteger integer(long n) { return BigInteger.valueOf(n); }

    static Object unboxed(Object o) {
        if (o instanceof Double || o instanceof Float) return new Real(((Number) o).doubleValue(), o instanceof Float);
        if (o instanceof Character c) return integer(c);
        if (o instanceof Boolean b) return Boolean.valueOf(b.booleanValue());
        return o instanceof Number n && !(o instanceof BigInteger) ? integer(n.longValue()) : o;
    }

    static Object of(Object o, Class<?> type) { return type.isPrimitive() ? unboxed(o) : o; }

    /** A value as a variable of a type holds it. An integer keeps its size, unless it goes into a box. */
    static Object converted(Object o, Class<?> type) {
        if (type == float.class || type == double.class) return unboxed(cast(unboxed(o), type));
        if (!Types.isReference(type)) return unboxed(o);
        return isNumber(o) ? cast(o, Types.unboxed(type).isPrimitive() ? Types.unboxed(type) : typeOf(o)) : o;
    }

    /** A value as reflection wants it for a variable of a type. */
    static Object toJava(Object o, Class<?> type) {
        return type.isPrimitive() ? cast(unboxed(o), type) : converted(o, type);
    }

    /** The type that a value suggests. */
    static Class<?> typeOf(Object o) {
        if (o instanceof BigInteger n) return n.bitLength() < Integer.SIZE ? int.class : long.class;
        if (o instanceof Real r) return r.isFloat ? float.class : double.class;
        return o == null ? null : o instanceof Boolean ? boolean.class : o.getClass();
    }

    static Object zero(Class<?> type) {
        if (type == Locations.class) return Locations.NONE;
        if (Mathematical.EMPTY.containsKey(type)) return Mathematical.EMPTY.get(type);
        return type == boolean.class ? (Object) false : Types.isReference(type) ? null : converted(integer(0), type);
    }

    static boolean isNumber(Object o) { return o instanceof BigInteger || o instanceof Real; }

    static double real(Object o) { return unboxed(o) instanceof Real r ? r.value : ((BigInteger) unboxed(o)).doubleValue(); }

    /** A value as Java's cast would give it, in its box. */
    static Object cast(Object o, Class<?> type) {
        if (!isNumber(o) || type == BigInteger.class) return o;
        Number n = o instanceof Real r ? (Number) r.value : (Number) o;
        return switch (type.getName()) {
            case "byte" -> Byte.valueOf(n.byteValue());
            case "short" -> Short.valueOf(n.shortValue());
            case "char" -> Character.valueOf((char) n.intValue());
            case "long" -> Long.valueOf(n.longValue());
            case "float" -> Float.valueOf(n.floatValue());
            case "double" -> Double.valueOf(n.doubleValue());
            default -> (Object) n.intValue();
        };
    }

    /** Whether a location still has its value; unlike ==, this holds of NaN. */
    static boolean isUnchanged(Object before, Object after) {
        if (before instanceof Ghosts.Table a && after instanceof Ghosts.Table b) {
            // The ghost's value outside the entries is free, unless it says that a key is absent.
            return a.otherwise() != null ? a.equals(b)
                : a.entries().keySet().stream().allMatch(k -> !b.entries().containsKey(k) || isUnchanged(a.entries().get(k), b.entries().get(k)));
        }
        if (before instanceof Locations a && after instanceof Locations b) return (Boolean) a.apply("==", b);
        return isNumber(before) || before instanceof Mathematical.Value ? before.equals(after) : before == after;
    }
}
