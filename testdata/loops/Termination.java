class Termination {
    //@ ensures \result <= a.length;
    static int badSkippedIncrement(int[] a) {
        int i = 0;
        //@ loop_invariant 0 <= i && i <= a.length;
        while (i < a.length) { // FAILS termination refuted "the `continue` on line 7"
            if (a[i] < 0) continue;
            i++;
        }
        return i;
    }

    //@ requires (\forall int k; 0 < k && k < a.length; a[k - 1] <= a[k]);
    static int badSearch(int[] a, int key) {
        int lo = 0, hi = a.length;
        //@ loop_invariant 0 <= lo && lo <= hi && hi <= a.length;
        while (lo < hi) { // FAILS termination refuted
            int mid = lo + (hi - lo) / 2;
            if (a[mid] < key) lo = mid;
            else hi = mid;
        }
        return lo;
    }

    //@ ensures \result >= 0;
    static int badBitLength(int n) {
        int count = 0;
        //@ loop_invariant count >= 0;
        while (n != 0) { // FAILS termination refuted "provably keeps"
            n >>= 1;
            count++;
        }
        return count;
    }

    //@ requires n >= 0;
    static void okShiftsANatural(int n) {
        //@ loop_invariant n >= 0;
        while (n != 0) n >>= 1; // LOOP ends "inferred"
    }

    //@ diverges true;
    static void okDiverges(int n) {
        //@ loop_invariant true;
        while (n != 0) n >>= 1; // LOOP never
    }

    //@ requires x >= 0 && y >= 0;
    static void okLexicographic(int x, int y) {
        //@ loop_invariant x >= 0 && y >= 0;
        //@ decreases x, y;
        while (x > 0) { // LOOP ends "by its variant: x, y"
            if (y > 0) {
                y--;
            } else {
                x--;
                y = 100;
            }
        }
    }

    //@ requires 0 <= n && n <= 9;
    static void okUnwound(int n) {
        while (n != 0 && n != 1) n = n * 7 % 2; // LOOP ends "unwinding"
    }

    // The variant follows from the invariant, but that is false.
    //@ requires n > 0;
    static void badBrokenInvariant(int n) {
        //@ loop_invariant n >= 0;
        //@ decreases n;
        while (n != 0) n -= 2; // LOOP never
    }

    // The variant needs nothing of the false invariant.
    //@ requires n > 5;
    static void badNeedlessInvariant(int n) {
        //@ loop_invariant n > 5;
        while (n > 0) n /= 2; // LOOP ends "inferred"
    }

    static void badCrashesOnlyInAnAnnotation(int[] a) {
        //@ ghost int seen = 0;
        //@ loop_invariant i >= 0;
        //@ decreases a.length - i;
        for (int i = 0; ; i++) { // LOOP not-shown
            //@ set seen = a[i];
        }
    }

    // The variant goes down only if i++ does not overflow.
    //@ requires n >= 0;
    static void badOverflow(int n) {
        //@ loop_invariant i >= 0;
        //@ decreases n - i;
        for (int i = 0; i <= n; i++) {} // LOOP not-shown
    }

    //@ requires n >= 0;
    //@ code_java_math
    static void okStopsBeforeItWraps(int n) {
        //@ loop_invariant true;
        for (int i = 0; i < n; i++) {} // LOOP ends "by counting: n - i"
    }
}
