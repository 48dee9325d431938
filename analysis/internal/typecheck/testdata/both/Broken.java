import java.util.*;
import org.gone.Gone;

class Broken {
    interface Step { int next(int n); }
    static final int A = Broken.B + 1, B = A + 1;
    static int cyclic = A; // IS «A» "int, field of Broken"
    static class Loop extends Loop { int get() { return more; } } // MISSING "`more`"
    static class Part extends Gone {
        void own(int n) {}
        void use(long n) {
            own(1); // IS «own(1)» "void, in Broken.Part, by Broken.Part.own(int)"
            own('c'); // MISSING "since the class Gone is missing (add its jar with `--class-path`"
        }
    }

    static int one(int n) { return n; }
    static void two(int n) {}
    static void two(String s) {}
    static void take(Object o) {}
    static void take(Gone g) {}
    static void step(Step s) {}
    static <T> T id(T t) { return t; }
    static <T> T first(List<T> list) { return list.get(0); }

    interface Risky<E extends Exception> { void run() throws E; }
    static <E extends Exception> E caught(Risky<E> risky) { return null; }

    void faults(int n) {
        caught(() -> { throw new Exception(); }); // UNMODELLED "inferred from what a function throws"
        int a = one(nope) + n; // MISSING "`nope`" IS «one(nope)» "int, by Broken.one(int)" IS «n» "int"
        two(nope); // MISSING "`nope`" IS «two(nope)» "?, faulty"
        var b = id(nope); // MISSING "`nope`"
        b.anything(n + 1, x -> n * 2); // IS «n * 2» "int" IS «b» "?, faulty"
        absent(() -> { for (int i = 0; i < n; i++) one(i); }); // MISSING "the method `absent`" IS «i < n» "boolean"
        step(x -> x + nope); // MISSING "`nope`" IS «x -> x + nope» "Broken.Step, as next"
        step((x, y) -> 1); // MISSING "the method `step`"
        Object c = () -> n; // WRONG "no functional interface"
        String d = 1; // WRONG "`1` is a int, but a String is needed"
        byte e = 200; // WRONG "but a byte is needed"
        long f = 99999999999; // WRONG "is not a valid literal"
        String g = id(1); // WRONG "no type arguments make this call of `id` valid"
        one(two(1)); // WRONG "`two(1)` has no value"
        var h = h + 1; // MISSING "the type of `h`"
        one(1)++; // WRONG "`one(1)` is not a variable"
        new Broken(n); // WRONG "Broken has no constructor that takes these arguments"
    }

    void missingClasses(Gone gone, Object o) {
        Gone made = new Gone(1); // IS «new Gone(1)» "Gone"
        take((Gone) o); // IS «take((Gone) o)» "void, by Broken.take(Gone)"
        take(this); // IS «take(this)» "void, by Broken.take(Object)"
        made = id(gone); // IS «id(gone)» "Gone, by Broken.id(Object)"
        gone.run(); // MISSING "the method `run`, whose declaration or contract is not found, since the class Gone is missing"
        int size = gone.size; // MISSING "the field `gone.size`"
        o = first(gone); // MISSING "the type of `first(gone)`, which depends on a class that is not found"
        o = org.gone.Other.FIELD; // MISSING "`org.gone.Other`, whose declaration is not found (add its jar"
        for (var each : gone) {} // MISSING "an enhanced for over a Gone"
        new Gone(() -> 1) { int get() { return one(1); } }; // MISSING "the type of `() -> 1`" MISSING "the method `one`"
    }
}
