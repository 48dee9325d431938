import java.nio.file.Path;
import java.util.*;
import java.util.function.Supplier;

public class Elements {
    enum Colour { RED, GREEN, BLUE }

    record Row(int... cells) { }

    static class Box<T> {
        T content;
        Box(T content) { this.content = content; }
        T get() { return content; }
    }

    static int calls;
    static int[] field = {1, 2, 3};

    static <T> T same(T value) { calls++; return value; }

    static long[] longs() { calls++; return new long[] {4, 5, 6}; }

    static void print(Object o) { System.out.print(o + " "); }

    static void arrays(int[] array, int[]... index) {
        for (int v : array) { print(v); array = new int[0]; }
        for (final int row[] : index) for (double cell : row) print(cell);
        for (int field : field) { print(field); Elements.field = new int[] {7, 8}; }
        for (var v : longs()) print(v);
        for (var c : "abc".toCharArray()) print(c + 1);
        for (var c : Colour.values()) { if (c == Colour.GREEN) continue; print(c); }
        for (var v : new Row(1, 2).cells()) print(v);
        for (var v : new Box<int[]>(field).get()) print(v);
        for (int v : same(field)) { print(v); field[1]++; }
        for (Object o : same(new char[] {'x', 'y'})) print(o);
        for (long v : BitSet.valueOf(new long[] {3, 4}).toByteArray()) print(v);
        for (String s /* name */ : // each
                Optional.of("a b").get().split(" ")) print(s);
    }

    @SuppressWarnings("rawtypes")
    static <T extends Iterable<? extends Number>> void iterables(T numbers, List raw, Map<String, int[]> map) {
        List<Supplier<Object>> iterator = new ArrayList<>();
        for (Number n : numbers) iterator.add(() -> n);
        for (var s : iterator) print(s.get());
        for (Object o : raw) print(o);
        for (Object o : same(raw)) print(o);
        for (var entry : map.entrySet()) for (int v : entry.getValue()) print(v);
        for (long v : List.of(1, 2, 3)) { if (v == 2) break; print(v); }
        for (Path part : Path.of("a", "b")) print(part);
        for (Object o : (Iterable<?>) numbers) print(o);
        for (Object o : calls > 0 ? raw : map.keySet()) print(o);
        List<Integer> shrinking = new ArrayList<>(List.of(1, 2, 3, 4));
        try {
            for (Integer v : shrinking) shrinking.remove(v);
        } catch (ConcurrentModificationException e) {
            print(shrinking);
        }
    }

    public static void main(String[] arguments) {
        arrays(new int[] {1, 2, 3}, new int[] {4}, new int[0], new int[12]);
        iterables(List.of(1, 2.5), List.of("r", "s"), Map.of("k", field));
        try {
            arrays(null);
        } catch (NullPointerException e) {
            print("null");
        }
        print(calls);
    }
}
