// UNWATCHED: the JVM's evaluator has no \real.
public class RealNumbers {
    //@ ghost \real share;

    //@ ensures (\real) \result == (\real) n / 2 || (\real) \result == (\real) n / 2 - 0.5;
    //@ requires n >= 0;
    static int okHalf(int n) { return n / 2; }

    //@ ensures \result == (\real) n / 2;
    static int badHalf(int n) { return n / 2; }

    //@ ensures 3 * share == \old(share);
    void okThird() {
        //@ set share = share / 3;
    }

    //@ ensures share > \old(share);
    void openDouble() {
        //@ set share = share * 2;
    }

    static void okExact() {
        //@ assert (\real) 1 / 10 != 0.1 && (double) ((\real) 1 / 10) == 0.1 && (int) ((\real) -7 / 2) == -3;
        //@ assert (\forall \real x; x > 0; x / 2 < x);
    }

    static void badNotFinite(double d) {
        //@ ghost \real r = d;
    }

    //@ ensures (\real) 1 / n != 0;
    static void badDivisor(int n) {}
}
