import static java.lang.Math.*;
import static java.util.Collections.max;
import static java.util.stream.Collectors.*;

import java.io.*;
import java.lang.invoke.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;

/** Corners of the language that the JDK's own code seldom has. javac judges each expression. */
class Language<T extends Comparable<? super T> & Serializable> {
    static final int OCTAL = 0_17, HEX = 0xFFFF_FFFF, BINARY = 0b101, LEAST = -2147483648;
    static final long WIDE = 1L << 65, UNSIGNED = -1L >>> 1, SMALLEST = -9223372036854775808L;
    static final float THIRD = 1f / 3, TINY = 0x1p-149f, ROUNDED = 16777217, FROM_LONG = 9007199791611905L;
    static final double HALF = 0x.8p0, NOT = 0.0 / 0, REST = -5.5 % 2, SIGNED = -0.0, SUFFIXED = 1d + 0x1p1d + 1e2F;
    static final char UNICODE = '\u0041', ESCAPED = '\177', NEXT = 'a' + 1, QUOTE = '\'';
    static final byte NARROW = (byte) 200, CHOSEN = true ? 1 : 2;
    static final boolean SAME = "a" + 1 == "a1", ORDER = NOT < 1 || NOT != NOT, BOTH = true ^ false & true;
    static final String MIXED = "" + 'c' + 1 + 2L + true + 1.5 + 0.1f + 100.0 + (char) 66 + NOT + SIGNED + 1 / 0.0;
    static final String ESCAPES = "\0\12\377\400\s\t\\u0041\uuu0042\ud83d\ude00\ud800";
    static final String BLOCK = """
            one  \s
              "two" \
            three\"""

          """;
    static final int[] CASTS = {(int) 1e30, (int) NOT, (short) 70000.5, (char) -1, (int) 'a' % 7, -7 / 2, 1 >> 33, 1 / 0};
    final int own = Integer.MAX_VALUE + 1;
    T value;

    enum Colour {
        RED { @Override Colour next() { return values()[1]; } }, GREEN(1, 2);
        Colour(int... shades) {}
        Colour next() { return valueOf("RED"); }
    }
    record Pair<A, B>(A first, B second) {
        Pair { Objects.requireNonNull(first); }
        static <C> Pair<C, C> twice(C c) { return new Pair<>(c, c); }
    }
    interface Left { Object get(); int size(); }
    interface Right { String get(); int size(); }
    interface Both extends Left, Right {}
    abstract static class Half implements Left, Right { int twice() { return size() + get().length(); } }
    abstract static class Order implements Comparator<String> { boolean is(Object o) { return equals(o); } }
    class Inner<U> {
        U held;
        Inner(U held) { this.held = held; }
        T outer() { return Language.this.value; }
    }
    class Deeper extends Inner<String> { Deeper() { super("" + value); } }

    interface Tagged<A extends Tagged<A>> {}
    record Tag() implements Tagged<Tag> {}
    static class Weak extends WeakHashMap<String, String> { Entry hidden = new Entry(); }
    static class Entry {}
    static void tags(List<Tagged<?>> all) { tags(all.stream().map(t -> t == null ? new Tag() : t).toList()); }

    static void m(int x) {}
    static void m(long x) {}
    static void m(Integer x) {}
    static void m(Object x) {}
    static void m(char[] x, int... rest) {}
    static void v(Object... all) {}
    static void v(String first, Object... rest) {}
    static void v(String first, String second, String... rest) {}
    static int f(Supplier<String> s) { return 0; }
    static long f(IntSupplier s) { return 0; }
    static char g(Runnable r) { return 0; }
    static <R> R g(Callable<R> c) { return null; }
    static <A> A id(A a) { return a; }
    static <A> A either(A a, A b) { return a; }
    static <A> A pick(List<A> all, A a) { return a; }
    static <A> List<A> listed(List<A> all, A a) { return all; }
    static <A> A any() { return null; }
    static <A extends Comparable<A>> A ordered() { return null; }
    static <E extends Exception> E thrown() throws E { return null; }
    static <A, B> B apply(A a, Function<? super A, ? extends B> f) { return f.apply(a); }
    static <A, B, C> C compose(Function<B, C> second, Function<A, B> first, A a) { return null; }

    void overloads(byte b, Short s, Character c, Long l, boolean t, Both both, Deque<T> deque, Runnable run) throws Exception {
        m(b); m(s); m(c); m(l); m('c'); m(1.0); m(t ? 1 : null); m(t ? b : s); m(t ? "" : 1); m(id(1)); m(new char[0], 1, 2);
        v(); v(1); v("", "", ""); v((Object[]) null);
        f(() -> 1); f(() -> ""); f(""::length);
        g(() -> {}); g(() -> 1); g(() -> id("")); g(() -> { while (true) {} }); g(() -> { return 'c'; });
        both.get().length(); both.size(); both.hashCode(); deque.equals(null); deque.toString(); run.equals(run);
        value.compareTo(value); value.getClass().getName(); abs(b); max(List.of(1)); floorMod(l, 2);
        new StringBuilder().append(c).append(s).append(t ? 'a' : 0).append(t ? 'a' : (int) b).append(t ? l : 1f);
        List<Integer> list = new ArrayList<>();
        list.remove(b); list.remove(c); list.remove(id(1));
        Object object = 1;
        if (object == (Object) 1 || s == 1 || l != null) { b += 1.5; b <<= l; c++; object += ""; (b) = 1; }
    }

    void inference(List<? extends Number> numbers, List<? super Integer> sink, List raw, Map<String, List<int[]>> map) {
        var mixed = either(1, 2.0);
        var lists = either(new ArrayList<String>(), new LinkedList<Integer>());
        var arrays = either(new String[0], new Integer[0]);
        var unlike = either(new int[0], new long[0]);
        var first = numbers.get(0);
        var copy = new ArrayList<>(numbers);
        var nested = Pair.twice(Pair.twice(sink));
        mixed.intValue(); lists.get(0); arrays[0].hashCode(); first.intValue(); copy.get(0); nested.first().second().get(0);
        long widened = id(1) + apply("", x -> x.length());
        pick(raw, ""); String picked = pick(raw, ""); id(pick(raw, 1)); pick(raw, null); listed(raw, "").get(0);
        int nothing = any();
        double d = id(id(1f));
        ordered(); thrown(); String s = ordered();
        compose(x -> x.intValue(), x -> x.length(), "").compareTo(1);
        Collections.max(raw); new ArrayList<>(raw).get(0); raw.toArray(new String[0]); Collections.<String>unmodifiableList(raw);
        Enum.valueOf((Class) Colour.class, "RED"); int.class.getName(); void.class.getName(); int[].class.cast(null).clone();
        map.computeIfAbsent("", k -> new ArrayList<>()).get(0)[0]++;
        map.entrySet().stream().sorted(Map.Entry.<String, List<int[]>>comparingByKey().reversed())
                .flatMap(e -> e.getValue().stream()).map(int[]::clone).flatMapToInt(Arrays::stream).boxed()
                .collect(groupingBy(n -> n % 2 == 0, TreeMap::new, mapping(String::valueOf, joining()))).firstKey();
        Stream.of("a").collect(toMap(Function.identity(), String::length, Integer::sum, LinkedHashMap::new)).get("");
        Stream.of("a").collect(collectingAndThen(toList(), Collections::unmodifiableList)).get(0);
        Stream.of(1).map(Object::getClass).map(x -> x.getName()).toArray(String[]::new)[0].length();
        numbers.stream().map(n -> n).reduce((a, b) -> a).map(Optional::of).orElseGet(Optional::empty).get();
        Comparator<Map.Entry<String, Integer>> order = Comparator.comparing(Map.Entry::getValue, Comparator.reverseOrder());
        Comparator<? super String> told = (CharSequence a, CharSequence b) -> a.length();
        Comparator.comparing((String x) -> x.length()).thenComparing(x -> x.isEmpty()).thenComparing(String::trim);
        Function<Integer, Function<String, Supplier<Byte>>> curried = a -> b -> () -> 1;
        apply(1, a -> apply(a, b -> apply(b + 1L, c -> c > 0 ? List.of(a) : Set.of(a)))).iterator().next();
        CompletableFuture.supplyAsync(() -> 1).thenCompose(n -> CompletableFuture.completedFuture("" + n)).join();
        Object both = (Runnable & Serializable) () -> {};
        Supplier<Supplier<String>> makers = d > 0 ? () -> super::toString : () -> (this::toString);
        BiFunction<List<String>, Integer, String> getter = List<String>::get;
        Function<T, Integer> hash = T::hashCode;
        Function<String, Inner<String>> maker = Inner::new;
        Function<String, List<String>> spread = Arrays::asList;
        Function<String, Colour> named = Colour::valueOf;
        Function<ArrayList<String>, Integer> size = Collection::size;
    }

    int statements(Object o, Colour colour, Iterable<? extends T> all, Language<String> other, MethodHandle handle) throws Throwable {
        final int local = 2 * 3;
        final var inferred = local + 1L;
        class Local<V> extends Inner<V> {
            Local(V v) { super(v); }
            long sum() { return local + inferred + colour.ordinal() + new Local<>("").held.length(); }
        }
        var anonymous = new Object() { int count; int next() { return count++; } };
        Comparator<String> diamond = new Comparator<>() { public int compare(String a, String b) { return anonymous.next(); } };
        new ArrayList<>(List.of(1)) {{ add(get(0)); }}.get(0);
        other.new Inner<>(1).outer().length();
        for (var each : all) { each.compareTo(value); }
        try (var in = new StringReader(""); in) {
            handle.invoke(1);
            long result = (long) handle.invokeExact("");
        } catch (IOException | IllegalStateException e) {
            e.getMessage();
        }
        if (!(o instanceof String value)) { return value.hashCode(); }
        while (!(all instanceof List<? extends T> list)) { all = null; }
        if (o instanceof Integer own && own > 0 || own > 1) { list.get(value.length()); }
        var number = switch (colour) { case RED -> 1; case GREEN -> 2.0f; };
        var reference = switch (value) { case "a", "b" + local: yield 1; default: yield ""; };
        m(switch (local) { case 1 -> (short) 1; case 2 -> 5; default -> (byte) 1; });
        m(switch (local) { case 1 -> 'c'; default -> (byte) 1; });
        List<String> target = switch (local) { case 1 -> new ArrayList<>(); default -> switch (colour) { default -> List.of(); }; };
        return switch (local) { case local -> { yield id(1); } default -> throw new Error(); };
    }
}
