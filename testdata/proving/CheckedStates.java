// "Too weak" needs a state that was checked. All but the last of these methods are correct.
class CheckedStates {
    //@ ensures \forall int k; 0 <= k < a.length; a[k] == 0; // FAILS postcondition unproved "it allows a.length = "
    static void openCells(int[] a) {
        //@ maintaining 0 <= i <= a.length;
        //@ maintaining \forall int k; 1 <= k < i; a[k] == 0;
        for (int i = 0; i < a.length; i++) a[i] = 0;
    }

    //@ requires a.length <= 1000 && (\forall int k; 0 <= k < a.length; 0 <= a[k] <= 9);
    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]); // FAILS postcondition unproved "too weak"
    static int openSum(int[] a) {
        int s = 0;
        //@ maintaining 0 <= i <= a.length && 0 <= s <= 9 * i;
        for (int i = 0; i < a.length; i++) s += a[i];
        return s;
    }

    //@ requires a.length > 0;
    //@ ensures \result == (\max int k; 0 <= k < a.length; a[k]); // FAILS postcondition unproved "too weak"
    static int openMax(int[] a) {
        int m = a[0];
        //@ maintaining 1 <= i <= a.length && (\forall int k; 0 <= k < i; a[k] <= m);
        for (int i = 1; i < a.length; i++) m = Math.max(m, a[i]);
        return m;
    }

    //@ requires \forall int r; 0 <= r < m.length; m[r] != null && m[r].length == 2;
    //@ ensures \result ==> \forall int r; 0 <= r < m.length; m[r][1] > 0; // FAILS postcondition unproved "too weak"
    static boolean openRows(int[][] m) {
        //@ maintaining 0 <= i <= m.length && (\forall int r; 0 <= r < i; m[r][0] > 0);
        for (int i = 0; i < m.length; i++) if (m[i][0] <= 0 || m[i][1] <= 0) return false;
        return true;
    }

    //@ requires n >= 0; measured_by n;
    //@ model static pure \bigint twice(int n) { return n == 0 ? 0 : 2 + twice(n - 1); }

    //@ requires 0 <= n <= 100;
    //@ ensures \result == twice(n); // FAILS postcondition unknown "`twice` is recursive"
    static int openInduction(int n) { return 2 * n; }

    //@ ensures \result ==> \forall int v; (\num_of int k; 0 <= k < a.length; a[k] == v)
    //@     == (\num_of int k; 0 <= k < b.length; b[k] == v);
    //@ model static pure boolean same(int[] a, int[] b);

    // Only one state keeps the counts.
    //@ requires a.length == 1 && b.length == 1 && a[0] == 7 && b[0] == x && same(a, b);
    //@ ensures x > 9; // FAILS postcondition unproved "x = 7"
    static void badCounts(int[] a, int[] b, int x) {}
}
