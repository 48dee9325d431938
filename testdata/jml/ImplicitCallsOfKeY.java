// FLAGS --dialect=key
// UNWATCHED: the evaluator asks for no invariant at a call that the text does not name
// A call asks for its receiver's invariant, though the text names only the library's method, or none.
class ImplicitCallsOfKeY {
    static final class Task implements Runnable {
        int x;
        //@ invariant x == 0;
        public void run() { }
        public String toString() { return ""; }
    }

    //@ requires t.x == 1;
    static String openText(Task t) { return "" + t; }

    //@ requires t == null || \invariant_for(t);
    static String okText(/*@ nullable @*/ Task t) { return "" + t; }

    //@ requires t.x == 1;
    static void openRun(Task t) { ((Runnable) t).run(); }
}
