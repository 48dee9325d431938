package runtimecheck;

import java.io.*;
import java.lang.reflect.*;
import java.math.BigInteger;
import java.util.*;
import java.util.function.Supplier;
import java.util.stream.*;

/** Makes the seeded inputs of one run: boundary values, random ones, and repeats, so that objects are aliased. */
class Inputs {
    private static final long[] BOUNDARIES = {Long.MIN_VALUE, Long.MAX_VALUE, Integer.MIN_VALUE, Integer.MAX_VALUE, 46341, 0x10000, 0xd800, 128, 0};
    private static final double[] REALS = {
        0.0, -0.0, 1, -1, 0.5, -2.5, Double.NaN, 1 / 0.0, -1 / 0.0, Double.MIN_VALUE, -Double.MIN_VALUE, Double.MAX_VALUE, -0x1p53, Float.MAX_VALUE,
        2, 10, -0.5, Math.nextDown(0.5), Math.nextDown(1.0), Math.nextUp(1.0), Math.PI, Math.PI / 2, 709, -708,
        Double.MIN_NORMAL, Float.MIN_NORMAL, Float.MIN_VALUE, 1e305, 1e307,
    };
    private static final String[] PIECES = {"a", "a", "b", " ", "1", "-", "%", "(", "\u0130", "\ud83d\ude00"};

    private final Random random;
    private final boolean large;
    private final List<Object> made = new ArrayList<>();

    /** Integers stay small unless large is set, as they may be the size of an allocation. */
    Inputs(Random random, boolean large) {
        this.random = random;
        this.large = large;
    }

    Object of(Class<?> type, boolean nullable) {
        if (type.isPrimitive()) return primitive(type);
        if (nullable && random.nextInt(8) == 0) return null;
        // A collection that holds itself has no hash code.
        List<Object> earlier = made.stream().filter(o -> type.isInstance(o) && !(type == Object.class && (o instanceof Collection || o instanceof Map))).toList();
        Object chosen = !earlier.isEmpty() && !Pipelines.offers(type) && random.nextInt(4) == 0 ? pick(earlier) : object(type);
        made.add(chosen);
        return chosen;
    }

    private <T> T pick(List<T> choices) { return choices.get(random.nextInt(choices.size())); }

    private Object primitive(Class<?> type) {
        if (type == boolean.class) return random.nextBoolean();
        if (Types.isIntegral(type)) return Values.cast(Values.integer(integer(type == char.class)), type);
        double real = random.nextBoolean() ? REALS[random.nextInt(REALS.length)] : random.nextGaussian() * 100;
        return Values.cast(new Values.Real(real), type);
    }

    private long integer(boolean character) {
        return switch (random.nextInt(large || character ? 8 : 4)) {
            case 0, 1 -> random.nextInt(3);
            case 2, 3 -> character ? pick(List.of(PIECES)).charAt(0) : random.nextInt(9) - 2;
            case 4, 5 -> BOUNDARIES[random.nextInt(BOUNDARIES.length)] + random.nextInt(3) - 1;
            case 6 -> random.nextInt(130);
            default -> random.nextLong() >> random.nextInt(64);
        };
    }

    private Object object(Class<?> type) {
        if (type.isArray()) return array(type.componentType());
        if (type.isEnum()) return pick(List.of(type.getEnumConstants()));
        if (Types.isOfProgram(type)) return withRandomFields(type);
        if (Pipelines.offers(type)) return Pipelines.sample(type, random);
        List<Class<?>> kinds = new ArrayList<>(makers.keySet());
        kinds.removeIf(kind -> !type.isAssignableFrom(kind));
        if (type == Object.class && random.nextInt(4) > 0) return element();
        if (type != BigInteger.class) kinds.remove(BigInteger.class); // it would be taken for an integer
        if (type == Comparable.class) kinds.retainAll(List.of(String.class));
        return makers.get(pick(kinds)).get();
    }

    private Object element() { return pick(List.<Object>of(0, 1, 2, -1, 1000 + random.nextInt(2), (char) 1, 1L, new String("a"), "b")); }

    private Object array(Class<?> of) {
        Class<?> actual = of == Object.class && random.nextBoolean() ? String.class : of;
        Object[] elements = new Object[random.nextInt(6)];
        Arrays.setAll(elements, i -> of(actual, true));
        if (actual.isPrimitive() && random.nextBoolean()) Arrays.sort(elements);
        Object array = Array.newInstance(actual, elements.length);
        for (int i = 0; i < elements.length; i++) Array.set(array, i, elements[i]);
        return array;
    }

    private Object withRandomFields(Class<?> type) {
        try {
            Constructor<?> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            Object o = constructor.newInstance();
            for (Field f : Heap.fieldsOf(type)) f.set(o, of(f.getType(), false));
            return o;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private String text() {
        StringBuilder text = new StringBuilder();
        for (int n = random.nextInt(5); n > 0; n--) text.append(pick(List.of(PIECES)));
        return text.toString();
    }

    private Collection<Object> filled(Collection<Object> c) {
        for (int n = random.nextInt(6); n > 0; n--) c.add(element());
        return c;
    }

    private Map<Object, Object> filled(Map<Object, Object> map) {
        for (int n = random.nextInt(6); n > 0; n--) map.put(element(), element());
        return map;
    }

    private final Map<Class<?>, Supplier<Object>> makers = makers();

    private Map<Class<?>, Supplier<Object>> makers() {
        Map<Class<?>, Supplier<Object>> all = new LinkedHashMap<>();
        for (Class<?> c : List.of(boolean.class, char.class, byte.class, short.class, int.class, long.class, float.class, double.class)) {
            all.put(Types.boxed(c), () -> primitive(c));
        }
        all.put(String.class, this::text);
        all.put(StringBuilder.class, () -> new StringBuilder(text()));
        all.put(StringBuffer.class, () -> new StringBuffer(text()));
        all.put(Thread.State.class, () -> object(Thread.State.class));
        all.put(Random.class, () -> new Random(random.nextLong()));
        all.put(PrintStream.class, () -> new PrintStream(OutputStream.nullOutputStream()));
        all.put(BigInteger.class, () -> Values.integer(integer(false)).shiftLeft(random.nextInt(3) / 2 * 40));
        all.put(Optional.class, () -> random.nextBoolean() ? Optional.of(element()) : Optional.empty());
        all.put(OptionalInt.class, () -> IntStream.of((int[]) array(int.class)).findFirst());
        all.put(OptionalLong.class, () -> LongStream.of((long[]) array(long.class)).findFirst());
        all.put(OptionalDouble.class, () -> DoubleStream.of((double[]) array(double.class)).findFirst());
        all.put(ByteArrayInputStream.class, () -> new ByteArrayInputStream((byte[]) array(byte.class)));
        all.put(BufferedInputStream.class, () -> new BufferedInputStream(new ByteArrayInputStream(text().getBytes())));
        all.put(StringReader.class, () -> new StringReader(text()));
        all.put(BufferedReader.class, () -> new BufferedReader(new StringReader(text())));
        all.put(Class.class, () -> element().getClass());
        all.put(Error.class, () -> new Error(random.nextBoolean() ? text() : null));
        all.put(ArrayList.class, () -> filled(new ArrayList<>()));
        all.put(LinkedList.class, () -> filled(new LinkedList<>()));
        all.put(Stack.class, () -> filled(new Stack<>()));
        all.put(ArrayDeque.class, () -> filled(new ArrayDeque<>()));
        all.put(HashSet.class, () -> filled(new HashSet<>()));
        all.put(LinkedHashSet.class, () -> filled(new LinkedHashSet<>()));
        all.put(HashMap.class, () -> filled(new HashMap<>()));
        all.put(LinkedHashMap.class, () -> filled(new LinkedHashMap<>()));
        return all;
    }
}
