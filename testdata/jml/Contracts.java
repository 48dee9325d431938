/** The forms of contract, in both dialects. */
class Contracts {
    private /*@ spec_public @*/ int low, high;
    //@ public invariant low <= high;
    //@ public model \bigint width;
    //@ private represents width = high - low;
    //@ ghost int changes;

    //@ requires n >= 0;
    //@ ensures width == n;
    Contracts(int n) { high = n; }

    //@ requires high < 100;
    //@ assignable this.*;
    //@ ensures width == \old(width) + 1 && changes == \old(changes) + 1;
    void okWiden() {
        high++;
        //@ set changes = changes + 1;
    }

    //@ helper
    //@ assignable low;
    //@ ensures low == n;
    private void okHelperMayBreakInvariant(int n) { low = n; }

    void badBreaksInvariant(int n) { okHelperMayBreakInvariant(n); }

    //@ pure
    int badPureWrites() { low = high; return 0; } // FAILS frame

    /*@ public normal_behaviour
      @   old int sign = n < 0 ? -1 : 1;
      @   requires n != Integer.MIN_VALUE;
      @   {| requires n >= 0; ensures \result == n;
      @   also requires n < 0; ensures \result == sign * n; |}
      @   assignable \strictly_nothing;
      @*/
    static int okNestedCases(int n) { return n < 0 ? -n : n; }

    /*@ behavior
      @   ensures \result == a[i];
      @   signals_only ArrayIndexOutOfBoundsException;
      @   signals (ArrayIndexOutOfBoundsException e) i < 0 || i >= a.length;
      @*/
    static int okNamedException(int[] a, int i) { return a[i]; }

    //@ normal_behavior requires true;
    static void badThrows(int n) { if (n == 3) throw new IllegalStateException(); } // FAILS signals refuted

    //@ requires 0 <= n <= 1000;
    //@ ensures 2 * \result == n * (n + 1);
    //@ measured_by n;
    static int okRecursion(int n) { return n == 0 ? 0 : n + okRecursion(n - 1); }

    //@ measured_by n;
    static void badRecursionGrows(int n) { if (n < 100) badRecursionGrows(n + 1); } // FAILS variant-decreases

    //@ diverges false;
    static void badMayDiverge(int n) {
        //@ loop_invariant true;
        while (n != 0) n /= 1;
    }

    /*@ requires n >= 0;
      @ static model pure \bigint power(\bigint b, \bigint n) { return n == 0 ? 1 : b * power(b, n - 1); }
      @*/

    //@ requires 0 <= n;
    //@ ensures \result == power(b, n);
    //@ code_bigint_math
    static int okPower(int b, int n) {
        int p = 1;
        //@ maintaining 0 <= i <= n && p == power(b, i);
        for (int i = 0; i < n; i++) p *= b;
        return p;
    }

    //@ static model pure int absurd(int n) { return absurd(n) + 1; }

    //@ ensures absurd(0) == absurd(0) && false;
    static void openContradictoryDefinition() {}

    //@ ensures (\let int twice = 2 * n; \result <= twice) || n < 0;
    static int okLet(int n) { return n; }

    //@ requires a.length > 0;
    static void okLabel(int[] a) {
        a[0] = 1;
        middle: a[0] = 2;
        //@ assert \old(a[0], middle) == 1;
    }

    //+KEY@ ensures \result == 1;
    //-KEY@ ensures false;
    //+RAC@ ensures false;
    static int okConditional() { return 1; }

    //@ requires 0 <= from <= to <= a.length;
    //@ assignable a[from .. to - 1];
    static void okRange(int[] a, int from, int to) {
        //@ loop_invariant from <= i;
        for (int i = from; i < to; i++) a[i] = 0;
    }

    //@ requires a.length > 2;
    //@ ensures a[0] == \old(a[0]);
    static void okCallKeepsTheRest(int[] a) { okRange(a, 1, 3); }

    //@ requires true;
    static void badPrecondition(int[] a) { okRange(a, 0, 1); } // FAILS precondition refuted

    //@ old int[] before = a.clone();
    //@ requires a.length > 1;
    //@ ensures a[0] == before[1] && before.length == a.length;
    static void okOldCopy(int[] a) {
        //@ ghost int[] copy = a.clone();
        a[0] = a[1];
        a[1] = 0;
        //@ assert copy[1] == a[0];
    }

    //@ requires \invariant_for(other);
    //@ ensures \result >= 0;
    static long okOtherInvariant(Contracts other) { return (long) other.high - other.low; }

    //@ requires true;
    static String badNullResult() { return null; }

    //@ requires rows.length > 0 && rows[0].length > 1;
    //@ assignable rows[*][1 ..];
    static void okWritesAfterTheFirstColumn(int[][] rows) { rows[0][1] = 1; }
}
