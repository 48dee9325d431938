/** Sums, products, counts and extremes, over ranges that grow and arrays that change. */
class Folds {
    //@ requires a.length > 0;
    //@ ensures \result == (\max int k; 0 <= k < a.length; a[k]);
    static int okMax(int[] a) {
        int m = a[0];
        //@ loop_invariant 1 <= i <= a.length && m == (\max int k; 0 <= k < i; a[k]);
        for (int i = 1; i < a.length; i++) m = Math.max(m, a[i]);
        return m;
    }

    //@ ensures \result == (\min int k; 0 <= k < a.length; a[k]);
    static int okMinDownwards(int[] a) {
        int m = Integer.MAX_VALUE;
        //@ loop_invariant -1 <= i < a.length && m == (\min int k; i < k < a.length; a[k]);
        for (int i = a.length - 1; i >= 0; i--) if (a[i] < m) m = a[i];
        return m;
    }

    //@ ensures \result == (\product int k; 0 <= k < a.length; a[k]);
    //@ code_bigint_math
    static int okProduct(int[] a) {
        int p = 1;
        //@ loop_invariant p == (\product int k; 0 <= k < \count; a[k]);
        for (int v : a) p *= v;
        return p;
    }

    //@ ensures \result == \old((\sum int k; 0 <= k < a.length; a[k]));
    static long okDrain(int[] a) {
        long s = 0;
        //@ loop_invariant 0 <= i <= a.length && s == \old((\sum int k; 0 <= k < i; a[k]));
        //@ loop_invariant (\forall int k; i <= k < a.length; a[k] == \old(a[k]));
        for (int i = 0; i < a.length; i++) { s += a[i]; a[i] = 0; }
        return s;
    }

    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]);
    static long okSumOfWhatIsWritten(int[] a) {
        long s = 0;
        //@ loop_invariant 0 <= i <= a.length && s == (\sum int k; 0 <= k < i; a[k]);
        for (int i = 0; i < a.length; i++) { a[i] = i; s += i; }
        return s;
    }

    //@ ensures (\forall int j; 0 <= j < a.length; \result[j] == (\sum int k; 0 <= k <= j; a[k]));
    static long[] okPrefixSums(int[] a) {
        long[] sums = new long[a.length];
        long s = 0;
        //@ loop_invariant 0 <= i <= a.length && s == (\sum int k; 0 <= k < i; a[k]);
        //@ loop_invariant (\forall int j; 0 <= j < i; sums[j] == (\sum int k; 0 <= k <= j; a[k]));
        for (int i = 0; i < a.length; i++) sums[i] = s += a[i];
        return sums;
    }

    //@ requires 0 <= i < a.length && 0 <= j < a.length;
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) == \old((\sum int k; 0 <= k < a.length; a[k]));
    static void okSwapKeepsSum(int[] a, int i, int j) { int t = a[i]; a[i] = a[j]; a[j] = t; }

    //@ requires 0 <= i < a.length && 0 <= j < a.length;
    //@ ensures (\forall int v; (\num_of int k; 0 <= k < a.length; a[k] == v) == \old((\num_of int k; 0 <= k < a.length; a[k] == v)));
    static void okSwapIsAPermutation(int[] a, int i, int j) { int t = a[i]; a[i] = a[j]; a[j] = t; }

    //@ ensures (\forall int j, k; 0 <= j < k < a.length; a[j] <= a[k]);
    //@ ensures (\forall int v; (\num_of int k; 0 <= k < a.length; a[k] == v) == \old((\num_of int k; 0 <= k < a.length; a[k] == v)));
    static void okSelectionSort(int[] a) {
        //@ loop_invariant 0 <= i <= a.length;
        //@ loop_invariant (\forall int j, k; 0 <= j < i && j < k < a.length; a[j] <= a[k]);
        //@ loop_invariant (\forall int v; (\num_of int k; 0 <= k < a.length; a[k] == v) == \old((\num_of int k; 0 <= k < a.length; a[k] == v)));
        for (int i = 0; i < a.length; i++) {
            int least = i;
            //@ loop_invariant i <= least < j <= a.length && (\forall int k; i <= k < j; a[least] <= a[k]);
            for (int j = i + 1; j < a.length; j++) if (a[j] < a[least]) least = j;
            int t = a[i]; a[i] = a[least]; a[least] = t;
        }
    }

    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]);
    static long okBothEnds(int[] a) {
        long s = 0;
        int low = 0, high = a.length;
        //@ loop_invariant 0 <= low <= high <= a.length;
        //@ loop_invariant s == (\sum int k; 0 <= k < low; a[k]) + (\sum int k; high <= k < a.length; a[k]);
        while (low < high) s += s % 2 == 0 ? a[low++] : a[--high];
        return s;
    }

    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]); // FAILS postcondition refuted
    static long badSumOfWhatWasThere(int[] a) {
        long s = 0;
        //@ loop_invariant 0 <= i <= a.length && s == \old((\sum int k; 0 <= k < i; a[k]));
        //@ loop_invariant (\forall int k; i <= k < a.length; a[k] == \old(a[k]));
        for (int i = 0; i < a.length; i++) { s += a[i]; a[i] = 0; }
        return s;
    }

    //@ requires 0 <= n;
    //@ ensures \result == (\sum int k; 1 <= k <= n; k) && 2 * \result == (long) n * (n + 1);
    static long okGauss(int n) {
        long s = 0;
        //@ loop_invariant 0 <= i <= n && s == (\sum int k; 1 <= k <= i; k) && 2 * s == i * (i + 1);
        for (int i = 0; i < n; ) s += ++i;
        return s;
    }
}
