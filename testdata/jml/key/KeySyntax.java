// FLAGS --dialect=key
// UNWATCHED: the JVM's evaluator does not know KeY's meanings
// KeY's name for an object's invariant.
public class KeySyntax {
    static class Counter {
        int n;
        //@ invariant n >= 0;
    }

    //@ requires c.<inv>;
    //@ ensures \result >= 0;
    static int okRead(Counter c) { return c.n; }

    //@ requires c.<inv>;
    //@ ensures \result > 0;
    static int badRead(Counter c) { return c.n; }
}
