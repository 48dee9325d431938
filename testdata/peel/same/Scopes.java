import java.util.*;
import java.util.function.*;

public class Scopes {
    record Link(Object next) { }

    static int step = 1;
    static String text = "field";
    static final IntUnaryOperator SUM = n -> { int s = 0; while (n > 0) s += n--; return s; };

    static void print(Object o) { System.out.print(o + " "); }

    static void patterns(Object start) {
        Object o = start;
        while (o instanceof Link link) o = link.next();
        for (o = start; o instanceof Link link && link.next() != null; o = link.next()) print("link");
        o = start;
        do o = o instanceof Link l ? l.next() : o; while (o instanceof Link text && text.next() != null);
        o = start;
        while (!(o instanceof String text)) { if (o == null) break; o = ((Link) o).next(); }
        print(text);
        o = start;
        while (!(o instanceof final String end) || end.isEmpty()) o = ((Link) o).next();
        Supplier<String> later = () -> end;
        print(later.get());
        for (int i = 0; i < 2; i++) {
            if (!(o instanceof String s)) throw new Error();
            print(s);
        }
    }

    static void declarations() {
        List<IntSupplier> all = new ArrayList<>();
        for (int i = 0, limit = 3; i < limit; i += step) {
            int step = i * 2;
            class Counter implements IntSupplier {
                public int getAsInt() {
                    int n = 0;
                    while (true) { if (++n > step) break; else continue; }
                    return n + limit;
                }
            }
            all.add(new Counter());
            all.add(() -> { for (int k = 0; ; k++) if (k > step) return k; });
        }
        for (int step = 5; step < 7; step++) print("""
            a
              b \s

            """ + step);
        print(step);
        all.forEach(s -> print(s.getAsInt()));
    }

    public static void main(String[] arguments) {
        patterns("end");
        patterns(new Link(new Link(new Link("end"))));
        declarations();
        print(SUM.applyAsInt(4));
    }
}
