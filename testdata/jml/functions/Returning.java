// FLAGS --timeout 2
// UNWATCHED: its annotations do not return.
// A method lends its postcondition only if it is shown to return.
public class Returning {
    static void die() { System.exit(1); }

    //@ ensures x >= 0;
    static /*@ pure @*/ boolean exits(int x) { if (x < 0) die(); return true; }

    //@ ensures \result >= 0;
    static int badExitInCallee(int x) { /*@ assert exits(x) || true; @*/ return x; }

    //@ ensures \result >= 0;
    static int okExitInCode(int x) { exits(x); return x; }

    //@ ensures \result >= 0;
    static int badExitUnderAssert(int x) { assert exits(x) || true; return x; }

    //@ ensures \result == pong(x) + 1;
    static /*@ pure @*/ int ping(int x) { while (true) { } }

    //@ ensures \result == ping(x) + 1;
    static /*@ pure @*/ int pong(int x) { while (true) { } }

    //@ ensures \result >= 0;
    static int badContractsInACircle(int x) { /*@ assert ping(x) > 0 || true; @*/ return x; }

    /*@ ensures false;
      @ model static boolean down(\bigint n) { return down(n - 1); }
      @*/

    //@ ensures \result >= 0;
    static int badUnboundedDescent(int x) { /*@ assert down(x) || true; @*/ return x; }

    //@ ensures x >= 0; diverges true;
    static /*@ pure @*/ boolean chases(int x) {
        int bound = 1;
        //@ maintaining x >= 0 || i == 0 && bound == 1;
        for (int i = 0; i < bound; i++) { if (x < 0) i--; }
        return true;
    }

    //@ ensures \result >= 0;
    static int badCounterSetBack(int x) { /*@ assert chases(x) || true; @*/ return x; }

    interface Step {
        //@ ensures n >= 0;
        /*@ pure @*/ boolean go(int n);
    }

    static final class Back implements Step {
        public boolean go(int n) { return through(this, n); }
    }

    //@ ensures n >= 0;
    static /*@ pure @*/ boolean through(Step s, int n) { return s.go(n); }

    //@ ensures \result >= 0;
    static int badCircleThroughOverride(Step s, int x) { /*@ assert through(s, x) || true; @*/ return x; }

    interface Check {
        //@ ensures n >= 0;
        /*@ pure @*/ boolean test(int n);
    }

    static Check exiting() { return n -> { if (n < 0) System.exit(1); return true; }; }

    //@ ensures \result >= 0;
    static int badLambdaExits(Check c, int x) { /*@ assert c.test(x) || true; @*/ return x; }

    interface Measured {
        //@ requires n >= 0; ensures n == 7; measured_by n;
        /*@ pure @*/ boolean go(int n);
    }

    static class OwnMeasure implements Measured {
        //@ also requires n >= 0; measured_by n + 1;
        public boolean go(int n) { Measured self = this; return self.go(n); } // FAILS
    }

    //@ requires x >= 0; ensures \result == 7;
    static int badTwoMeasures(Measured m, int x) { /*@ assert m.go(x) || true; @*/ return x; }

    //@ ensures \result >= 0;
    static int badLoopUnderAssert(int x) { assert switch (x) { default -> { while (x < 0) { } yield true; } }; return x; }

    static class Walk {
        //@ requires n >= 0; ensures n == 7; diverges true; measured_by n;
        /*@ pure @*/ boolean walk(int n) { while (n != 7) { } return true; }
    }

    //@ requires x >= 0; ensures \result == 7;
    static int badMeasureButLoop(Walk w, int x) { /*@ assert w.walk(x) || true; @*/ return x; }

    //@ ensures x >= 0; signals (IllegalStateException e) x < 0;
    static /*@ pure @*/ boolean raises(int x) { if (x < 0) throw new IllegalStateException(); return true; }

    //@ ensures \result >= 0;
    static int badThrows(int x) { /*@ assert raises(x) || true; @*/ return x; }

    //@ ensures \result >= 0;
    static int badThrowsUnderAssert(int x) { assert raises(x) || true; return x; }

    //@ ensures x >= 0; diverges false;
    static void badExitsThoughItMustEnd(int x) { if (x < 0) System.exit(1); }

    //@ diverges false;
    static void badCallsWhatMayExit(int x) { exits(x); }

    //@ requires n >= 0; measured_by n; diverges false;
    static void okMeasured(int n) { if (n > 0) okMeasured(n - 1); }

    //@ requires n >= 0; measured_by n; diverges false;
    static void badMeasuredButPartnerHangs(int n) { if (n > 0) partner(n - 1); }

    //@ requires n >= 0; measured_by n;
    static void partner(int n) { if (n > 0) badMeasuredButPartnerHangs(n - 1); while (true) { } }

    //@ ensures 0 <= \result <= a.length;
    static /*@ pure @*/ int zeros(int[] a) {
        int n = 0;
        //@ maintaining 0 <= n <= i <= a.length;
        for (int i = 0; i < a.length; i++) { if (a[i] == 0) n++; }
        return n;
    }

    //@ ensures zeros(a) <= a.length;
    static void okCountedLoop(int[] a) { }

    //@ ensures 0 <= \result <= s.length();
    static /*@ pure @*/ int blanks(String s) {
        int n = 0;
        //@ maintaining 0 <= n <= i <= s.length();
        for (int i = 0; i < s.length(); i++) { if (s.charAt(i) == ' ') n++; }
        return n;
    }

    //@ ensures blanks(s) <= s.length(); diverges false;
    static void okLoopUpToAQuery(String s) { blanks(s); }

    //@ requires n >= 0; ensures 0 <= \result <= n;
    static /*@ pure @*/ int halves(int n) { return n < 2 ? 0 : 1 + halves(n - 2); }

    //@ requires n >= 0; ensures halves(n) <= n;
    static void okDescent(int n) { }

    //@ requires n >= 0; ensures \result == (n % 2 == 0); measured_by n;
    static /*@ pure @*/ boolean even(int n) { return n == 0 || odd(n - 1); }

    //@ requires n >= 0; ensures \result == (n % 2 == 1); measured_by n;
    static /*@ pure @*/ boolean odd(int n) { return n != 0 && even(n - 1); }

    //@ ensures even(4) && odd(7);
    static void okMutualRecursion() { }

    //@ requires x >= 0; ensures exits(x) || !exits(x);
    static void okMayExit(int x) { }
}
