import java.util.*;
import java.util.function.*;

public class Lambdas {
    int count;
    static int total;

    interface Op { int apply(int x); }

    static int twice(int x) { return x % 100 * 2; }
    final int plusCount(int x) { return x == 0 ? count : 0; }
    final void bump() { count = 7; }

    //@ requires x > 0;
    //@ assignable \nothing;
    static void needsPositive(int x) {}

    //@ ensures \result == 5;
    static int okCalled() { IntUnaryOperator f = x -> x + 1; return f.applyAsInt(4); }

    //@ ensures \result == 4;
    static int badCalled() { IntUnaryOperator f = x -> x + 1; return f.applyAsInt(4); }

    //@ ensures \result == n;
    static int okCaptured(int n) { IntSupplier f = () -> n; return f.getAsInt(); }

    //@ ensures \result == 1;
    static int okCapturedArray() { int[] a = {0}; Runnable r = () -> a[0]++; r.run(); return a[0]; }

    //@ ensures \result == 0;
    static int badCapturedArray() { int[] a = {0}; Runnable r = () -> a[0]++; r.run(); return a[0]; }

    //@ ensures \result == 0;
    static int okNotRun() { int[] a = {0}; Runnable r = () -> a[0]++; return a[0]; }

    //@ ensures \result == 3;
    static int okBoxed() { Function<Integer, Integer> f = x -> x + 1; return f.apply(2); }

    //@ ensures true;
    static int badUnboxesNull() { Function<Integer, Integer> f = x -> x + 1; return f.apply(null); }

    //@ ensures true;
    static int badDivides(int n) { Op f = x -> 10 / x; return f.apply(n); }

    //@ ensures \result == 7;
    static int okCurried() { Op add = x -> { Op inner = y -> x + y; return inner.apply(4); }; return add.apply(3); }

    //@ ensures \result == 1;
    static int openReassigned(boolean b) { Op f = x -> 1; if (b) f = x -> 2; return f.apply(0); }

    //@ ensures \result == 8;
    static int okStaticReference() { Op f = Lambdas::twice; return f.apply(4); }

    //@ ensures \result == other.count;
    static int okBoundReference(Lambdas other) { Op f = other::plusCount; return f.apply(0); }

    //@ ensures true;
    static void badBoundToNull(/*@ nullable @*/ Lambdas other) { Op f = other::plusCount; }

    //@ ensures \result == a.count;
    static int okBoundEarly(Lambdas a, Lambdas b) { Lambdas c = a; Op f = c::plusCount; c = b; return f.apply(0); }

    //@ ensures \result == s.length();
    static int okUnboundReference(String s) { ToIntFunction<String> f = String::length; return f.applyAsInt(s); }

    //@ ensures true;
    static int badUnboundNull() { ToIntFunction<String> f = String::length; return f.applyAsInt(null); }

    //@ ensures \result == 0;
    static int okConstructorReference() { Supplier<Lambdas> f = Lambdas::new; return f.get().count; }

    //@ ensures \result == 3;
    static int okArrayReference() { IntFunction<int[]> f = int[]::new; return f.apply(3).length; }

    //@ ensures true;
    static void badArrayReference() { IntFunction<int[]> f = int[]::new; f.apply(-1); }

    //@ ensures count == 7;
    void okThisReference() { Runnable r = this::bump; r.run(); }

    //@ ensures count == \old(count);
    void badThisReference() { Runnable r = this::bump; r.run(); }

    static Runnable idle() { return () -> {}; }

    //@ ensures \result;
    static boolean openDistinct() { return idle() != idle(); }

    //@ ensures \result;
    static boolean okIsInstance() { Runnable r = () -> {}; Object o = r; return o instanceof Runnable; }

    //@ ensures !\result;
    static boolean badMarker() { Object o = (Runnable & java.io.Serializable) () -> {}; return o instanceof java.io.Serializable; }

    //@ ensures true;
    static void okPreconditionMet() { IntConsumer f = x -> needsPositive(x); f.accept(1); }

    //@ ensures true;
    static void badPreconditionBroken() { IntConsumer f = x -> needsPositive(x); f.accept(0); }

    //@ ensures true;
    static void handed(List<String> words) {
        words.forEach(w -> needsPositive(0)); // FAILS precondition
    }

    //@ ensures true;
    static void handedReference(int[] a) {
        Arrays.stream(a).forEach(Lambdas::needsPositive); // FAILS precondition
    }

    //@ requires n > 0;
    static void okHanded(List<String> words, int n) { words.forEach(w -> needsPositive(n)); }

    //@ ensures \result == 0;
    static int openEachIteration() {
        Op first = x -> 0;
        //@ maintaining 0 <= i <= 2 && first != null;
        for (int i = 0; i < 2; i++) { int k = i; first = x -> k; }
        return first.apply(0);
    }

    //@ requires 0 <= n < 1000;
    static IntSupplier okLoopInside(int n) {
        return () -> {
            int s = 0;
            //@ maintaining 0 <= i <= n && s == 2 * i;
            //@ decreasing n - i;
            for (int i = 0; i < n; i++) s += 2;
            return s;
        };
    }

    //@ requires a.length > 0 && a[0] == 1;
    static Runnable later(int[] a) {
        return () -> {
            //@ assert a.length > 0;
            //@ assert a[0] == 1; // FAILS
        };
    }

    //@ requires count == 1;
    Runnable laterField() {
        return () -> {
            //@ assert count == 1; // FAILS
        };
    }

    static Runnable beforeFinally(int n) {
        Runnable r = () -> {};
        try {
            r = () -> {
                //@ assert n == 0; // FAILS
            };
        } finally {
            return r;
        }
    }

    static void inLoop(List<Runnable> all) {
        //@ maintaining 0 <= i <= 3;
        for (int i = 0; i < 3; i++) {
            int k = i;
            Runnable r = () -> {
                //@ assert k < 3;
                //@ assert k == 0; // FAILS
            };
            r.hashCode();
        }
    }

    static Runnable inBranch(int n) {
        return n > 0 ? () -> {
            //@ assert n > 0;
        } : () -> {
            //@ assert n < 0; // FAILS
        };
    }

    static Runnable ofPattern(Object o) {
        if (!(o instanceof String s)) return () -> {};
        return () -> {
            //@ assert s != null;
            //@ assert s.length() > 0; // FAILS
        };
    }

    static Supplier<Runnable> nested(int n) {
        int m = n > 0 ? n : 1;
        return () -> () -> {
            //@ assert m != 5; // FAILS
        };
    }

    static Supplier<Runnable> okNested(int n) {
        int m = n > 0 ? n : 1;
        return () -> () -> {
            //@ assert m > 0;
        };
    }

    static class Early {
        final int size;
        final Runnable check;

        Early() {
            check = () -> {
                //@ assert this.size == 0; // FAILS
            };
            size = 5;
        }

        Early(long unused) {
            size = 5;
            check = () -> {
                //@ assert size == 5;
            };
        }
    }

    static void setLater(int[] a) {
        Runnable r = () -> {
            //@ assert a.length > 0 ==> a[0] == 1; // FAILS assertion unproved
        };
        if (a.length > 0) a[0] = 1;
    }

    //@ ensures true;
    static void neverRun() {
        Optional.of("a").orElseGet(() -> {
            //@ assert false; // FAILS assertion unproved
            return "b";
        });
    }

    //@ ensures \result == 1;
    static int openDefaultMethod() {
        int[] a = {1};
        Consumer<String> c = s -> a[0] = 2;
        c.andThen(s -> {}).accept("");
        return a[0];
    }

    //@ ensures \result == 1;
    static int openPassedOn() { int[] a = {1}; run(() -> a[0] = 2); return a[0]; }

    static void run(Runnable r) { r.run(); }

    //@ assignable \nothing;
    static void openFrame(List<String> words) { words.forEach(w -> total = 1); }

    //@ ensures \result == 2;
    static int okCaught() {
        Runnable r = () -> { throw new IllegalStateException(); };
        try { r.run(); } catch (IllegalStateException e) { return 2; }
        return 1;
    }

    @SuppressWarnings({"rawtypes", "unchecked"})
    //@ ensures \result;
    static boolean polluted() { // CAVEAT
        Predicate p = (Predicate<String>) s -> s instanceof String;
        return p.test(1) || true;
    }
}
