import java.util.*;
import java.util.function.*;

public class Typed {
    static class Countdown implements Iterable<Integer> {
        int left;
        Countdown(int left) { this.left = left; }

        public Iterator<Integer> iterator() {
            return new Iterator<>() {
                public boolean hasNext() { return left > 0; }
                public Integer next() { return left--; }
            };
        }

        void show() { for (var v : this) print(v); }
    }

    static final long WIDE = 1L << 40;
    static final String NAME = "a" + 1;

    static <T> T same(T value) { return value; }

    static void print(Object o) { System.out.print(o + " "); }

    static int wide(int n) { do { if (n++ > 2) return n; } while (WIDE / 3 > Integer.MAX_VALUE); }

    static int wrapped(int n) { do n++; while (Integer.MAX_VALUE + 1 > 0); return n; }

    static int text(int n) { do { if (n++ > 2) return n; } while (NAME == "a1"); }

    static <T extends Object & Iterable<String>> void bounded(T all) { for (var s : all) print(s.length()); }

    static void inferred(int kind) {
        for (var v : same(new int[] {1, 2})) print(v);
        for (var s : Optional.of("a b").map(text -> text.split(" ")).get()) print(s.length());
        for (var v : new Countdown(3)) print(v + 1);
        for (var v : (Iterable<Integer>) List.of(4, 5)::iterator) print(v);
        for (var v : switch (kind) { case 0 -> List.of(6); default -> Set.of(7); }) print(v);
        List.of(new long[] {8, 9}).forEach(row -> { for (var v : row) print(v); });
        Map.of("k", List.of("x", "y")).forEach((key, values) -> { for (var v : values) print(key + v); });
    }

    static void hidden(int[] cells) {
        final boolean go = true;
        new Countdown(2) {
            List<String> cells = List.of("p", "q");
            boolean go = false;

            @Override void show() {
                for (var cell : cells) print(cell);
                do print(left); while (go);
                for (var v : this) print(v);
            }
        }.show();
        IntSupplier first = () -> { int n = 0; do { if (cells[n++] > 1) return n; } while (go); };
        print(first.getAsInt());
    }

    public static void main(String[] arguments) {
        print(wide(0) + " " + wrapped(0) + " " + text(0));
        new Countdown(2).show();
        bounded(List.of("abc"));
        inferred(0);
        inferred(1);
        hidden(new int[] {0, 1, 2});
    }
}
