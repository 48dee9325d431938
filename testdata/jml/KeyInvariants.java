// FLAGS --dialect=key
// UNWATCHED: the JVM's evaluator checks invariants by the rules of the default dialect
// In KeY's dialect a method has the invariant of its receiver, and of another object only where that is written.
class KeyInvariants {
    static class Counter {
        int n;
        //@ invariant n >= 0;

        //@ ensures n == 0;
        Counter() {}

        //@ ensures n == \old(n) + 1;
        //@ assignable n;
        void okStep() { n++; }

        //@ ensures true;
        void badBack() { n--; }

        //@ ensures true;
        /*@ helper @*/ void okLoose() { n = -1; }

        //@ ensures true;
        void badCallWhileBroken() { n = -1; okStep(); }
    }

    //@ requires c.<inv>;
    //@ ensures c.\inv && c.n > 0;
    static void okWritten(Counter c) { c.okStep(); }

    //@ ensures true;
    static void badUnwritten(Counter c) { c.okStep(); }

    //@ ensures \result >= 0;
    static int badAssumed(Counter c) { return c.n; }

    //@ ensures true;
    static void okOwesNothing(Counter c) { c.n = -1; }

    //@ requires \invariant_for(c);
    //@ ensures \invariant_for(c);
    static void badBreaks(Counter c) { c.n = -1; }

    static class Base {
        int x;
        //@ invariant x >= 0;

        //@ ensures true;
        void badForHeir() { x = 0; }

        //@ ensures true;
        void okOverridden() { x = 0; }
    }

    static class Positive extends Base {
        //@ invariant x > 0;

        //@ ensures true;
        Positive() { x = 1; }

        void okOverridden() { x = 1; }
    }

    static final class Link {
        /*@ nullable @*/ Link next;
        int value;
        //@ invariant value > 0 && (next != null ==> \invariant_for(next));

        //@ ensures true;
        Link() { value = 1; }

        //@ requires next != null && next.next != null;
        //@ ensures \result > 0;
        /*@ pure @*/ int okThird() { return next.next.value; }

        //@ requires next != null;
        void openSpoil() { next.value = 0; }
    }

    static class Registry {
        static int count;
        //@ static invariant count >= 0;

        //@ ensures true;
        static void okAdd() { count++; }

        //@ ensures true;
        static void badDrop() { count--; }
    }

    //@ requires \static_invariant_for(Registry);
    static void okRegister() { Registry.okAdd(); }

    //@ requires true;
    static void badRegister() { Registry.okAdd(); }
}
