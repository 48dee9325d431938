// UNWATCHED: the JVM's evaluator keeps no state at a label.
public class StateLabels {
    int n;

    //@ requires 0 <= n < 10;
    void okLabels() {
        n++;
        //@ middle:;
        n++;
        //@ assert n == \old(n, middle) + 1 && n == \old(n, \Pre) + 2 && n == \old(n, Here) && n == \pre(n) + 2;
        //@ maintaining 0 <= i <= 5 && n == \old(n, \LoopInit) + i;
        for (int i = 0; i < 5; i++) {
            n++;
            //@ assert n == \old(n, \LoopBody) + 1;
        }
    }

    static void openBody() {
        int n = 0;
        //@ maintaining 0 <= n <= 5;
        while (n < 5) {
            n++;
            //@ assert \old(n, LoopBody) == 0;
        }
    }

    static void openFresh() {
        int[] a = new int[1];
        //@ made:
        int[] b = new int[1];
        //@ assert \fresh(b, made) && \fresh(a, Pre);
        //@ assert \fresh(a, made); // FAILS
    }

    static void refusedInInvariant(int n) {
        while (n > 0) {
            //@ maintaining \old(n, LoopBody) == n;
            while (n > 1) n--;
            n--;
        }
    }
}
