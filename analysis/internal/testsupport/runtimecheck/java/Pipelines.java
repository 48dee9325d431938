package runtimecheck;

import java.util.*;
import java.util.function.*;
import java.util.stream.*;

/** Streams, and the functions and collectors that the library is handed. A stream can be read only once. */
class Pipelines {
    static final Comparator<Object> BY_TEXT = Comparator.comparing(String::valueOf);

    /** The ghost fields of those that were made or used up here. */
    private static final Map<Object, Map<Object, Object>> GHOSTS = Collections.synchronizedMap(new WeakHashMap<>());

    private static final Map<Class<?>, Function<Random, Object>> SAMPLES = new HashMap<>();

    static {
        SAMPLES.put(Stream.class, r -> withNumbers(r, numbers -> numbers.boxed()));
        SAMPLES.put(IntStream.class, r -> withNumbers(r, numbers -> numbers));
        SAMPLES.put(Collector.class, r -> r.nextBoolean() ? collector(Collectors.toList())
            : collector(Collectors.toSet()));
        SAMPLES.put(Comparator.class, r -> r.nextBoolean() ? BY_TEXT : BY_TEXT.reversed());
        SAMPLES.put(Predicate.class, r -> (Predicate<Object>) o -> Objects.hashCode(o) % 2 == 0);
        SAMPLES.put(IntPredicate.class, r -> (IntPredicate) n -> n % 2 == 0);
        SAMPLES.put(Function.class, r -> (Function<Object, Object>) o -> Objects.hashCode(o) % 3 == 0 ? null : "a");
        SAMPLES.put(BiFunction.class, r -> (BinaryOperator<Object>) (a, b) -> Objects.equals(a, b) ? null : b);
        SAMPLES.put(IntFunction.class, r -> (IntFunction<Object>) n -> n);
        SAMPLES.put(IntUnaryOperator.class, r -> (IntUnaryOperator) n -> n / 2);
        SAMPLES.put(ToIntFunction.class, r -> (ToIntFunction<Object>) Objects::hashCode);
        SAMPLES.put(ToLongFunction.class, r -> (ToLongFunction<Object>) Objects::hashCode);
        SAMPLES.put(ToDoubleFunction.class, r -> (ToDoubleFunction<Object>) Objects::hashCode);
    }

    static boolean offers(Class<?> type) { return SAMPLES.containsKey(type); }

    static Object sample(Class<?> type, Random random) { return SAMPLES.get(type).apply(random); }

    static Map<Object, Object> ghostsOf(Object o) {
        return o instanceof BaseStream || o instanceof Collector ? GHOSTS.getOrDefault(o, Map.of()) : Map.of();
    }

    /** Uses up a method's result, if it is a stream, to learn its ghost fields. */
    static void observe(Object result) {
        if (result instanceof Collector<?, ?, ?> collector) collector(collector);
        else if (result instanceof Stream<?> stream) note(stream, stream.count());
        else if (result instanceof IntStream stream) note(stream, stream.count());
    }

    private static Object withNumbers(Random random, Function<IntStream, Object> make) {
        int[] numbers = random.ints(random.nextInt(5), 0, 4).toArray();
        return note(make.apply(Arrays.stream(numbers)), numbers.length);
    }

    private static Object note(Object stream, long length) {
        GHOSTS.put(stream, Map.of("yields", Values.integer(length)));
        return stream;
    }

    private static Object collector(Collector<?, ?, ?> collector) {
        GHOSTS.put(collector, Map.of("keepsAll", collector.supplier().get() instanceof List));
        return collector;
    }
}
