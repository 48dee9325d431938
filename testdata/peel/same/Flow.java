import java.util.function.IntSupplier;

public class Flow {
    interface Limits { int LOW = 1, HIGH = LOW + 1; }

    static final boolean FOREVER = !false;
    static boolean running = true;

    static int endless(int n) { while (true) { if (++n > 3) return n; } }

    static int bare(int n) { for (;;) if (n++ > 2) return n; }

    static int named(int n) { while (FOREVER) if (n++ > 2) return n; }

    static int compared(int n) { do { if (n++ > 2) return n; } while (Limits.LOW < Limits.HIGH); }

    static int library(int n) { while (Character.MAX_RADIX > 'a' >> 3) if (n++ > 2) return n; }

    static int local(int n) {
        final boolean go = true;
        do if (n++ > 2) return n; while (go);
    }

    static int shadowed(int n, boolean FOREVER) {
        while (FOREVER) if (n++ > 2) FOREVER = false;
        while (running) if (n++ > 5) running = false;
        return n;
    }

    static int once(int n) { do { return n; } while (n > 0); }

    static int never(int n) {
        do { if (n == 1) continue; if (n == 2) break; n += 10; } while (false);
        return n;
    }

    static int abrupt(int n) {
        for (int i = 0; i < n; i++) { return -1; }
        while (n == 0) { switch (n) { case 0: return 5; default: throw new Error(); } }
        while (n < -5) { while (Character.MAX_RADIX > 0) { } }
        while (n < -6) synchronized (Flow.class) { try { return 1; } catch (Error e) { throw e; } }
        return n;
    }

    static int assigned(int n) {
        final int found;
        while (true) {
            if (n > 3) { found = n; break; }
            n++;
        }
        int inGuard, inBody, captured;
        while ((inGuard = n--) > 2) n -= inGuard % 2;
        do inBody = n++; while (inBody < 4);
        do { captured = n; break; } while (n > 0);
        int late;
        for (int i = 0; i < 3 && (late = i) >= 0; i += late + 1) n += late;
        IntSupplier sum = () -> found + captured;
        return sum.getAsInt() + inGuard + inBody + n;
    }

    public static void main(String[] arguments) {
        for (int n : new int[] {-1, 0, 1, 2, 3, 9}) {
            System.out.println(endless(n) + " " + bare(n) + " " + named(n) + " " + compared(n) + " " + library(n) + " " + local(n));
            System.out.println(shadowed(n, n > 0) + " " + once(n) + " " + never(n) + " " + abrupt(n) + " " + assigned(n));
        }
    }
}
