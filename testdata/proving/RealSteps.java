import java.util.*;

// A run is real only as far as each of its steps is the JVM's.
class RealSteps {
    //@ requires true;
    static int badAfterExit(int n, int m) {
        if (n == 0) System.exit(1);
        return n == 0 || m == 5 ? 1 / (n * (m - 5)) : 0; // FAILS division refuted
    }

    //@ requires true;
    static int openAfterHalt(int n) {
        if (n == 0) Runtime.getRuntime().halt(1);
        return 6 % n; // FAILS division unproved
    }

    //@ ensures \result; // FAILS postcondition unproved
    static boolean openSharedText(boolean b) { return !b || "" + b == "true"; }

    //@ ensures \result; // FAILS postcondition unproved
    static boolean openSharedConstant() { boolean b = true; return "" + true == "true" && "" + b == "true"; }

    //@ requires 0 <= n && n < 100;
    //@ ensures \result; // FAILS postcondition unproved
    static boolean openSharedBox(int n) { Object a = n, b = n; return a == b; }

    //@ requires 0 <= n && n < 100;
    //@ ensures \result == n; // FAILS postcondition refuted
    static Integer badOtherBox(int n) { return n + 1; }

    //@ ensures \result == 16777216.0 || !t;
    static double refusedChoice(boolean t) { return t ? 16777217 : 1f; }

    //@ ensures \result >= 0;
    static double refusedNested(boolean t, boolean u) { return t ? (u ? 16777217L : 2) : 1f; }

    //@ ensures \result >= 0;
    static double refusedSwitch(int k) { return (double) switch (k) { case 0 -> 16777217; default -> 1f; }; }

    static class Noisy {
        int shown;
        public String toString() { throw new IllegalStateException(); }
    }

    //@ requires true;
    static int openAfterCallback(Noisy o) {
        String s = "" + o;
        return 1 / o.shown; // FAILS division unproved
    }

    //@ requires true;
    static int badBeyond(List<Integer> list) { return list.get(2); } // FAILS precondition refuted
}
