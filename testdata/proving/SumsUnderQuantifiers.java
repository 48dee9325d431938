class SumsUnderQuantifiers {
    //@ requires n == a.length && (\forall int i, j; 0 <= i <= j <= n; (\sum int k; i <= k < j; a[k]) <= m);
    //@ ensures (\forall int i, j; 0 <= i <= j <= a.length; (\sum int k; i <= k < j; a[k]) <= m);
    static void okRestated(int[] a, int n, long m) { }

    //@ requires n < a.length && (\forall int j; 0 <= j <= n; (\sum int k; 0 <= k < j; a[k]) <= m);
    //@ ensures (\forall int j; 0 <= j <= a.length; (\sum int k; 0 <= k < j; a[k]) <= m);
    static void badRestated(int[] a, int n, long m) { }

    //@ requires a.length < Integer.MAX_VALUE;
    //@ ensures \result.length == a.length + 1;
    //@ ensures (\forall int i; 0 <= i <= a.length; \result[i] == (\sum int k; 0 <= k < i; a[k]));
    static long[] okPrefix(int[] a) {
        long[] p = new long[a.length + 1];
        //@ loop_invariant 0 <= n <= a.length && (\forall int i; 0 <= i <= n; p[i] == (\sum int k; 0 <= k < i; a[k]));
        for (int n = 0; n < a.length; n++) p[n + 1] = p[n] + a[n];
        return p;
    }

    //@ requires p.length == a.length + 1 && 0 <= l <= r <= a.length;
    //@ requires (\forall int i; 0 <= i <= a.length; p[i] == (\sum int k; 0 <= k < i; a[k]));
    //@ ensures \result == (\sum int k; l <= k < r; a[k]);
    static long okRange(int[] a, long[] p, int l, int r) { return p[r] - p[l]; }

    //@ requires p.length == a.length + 1 && 0 <= l <= r <= a.length;
    //@ requires (\forall int i; 0 <= i <= a.length; p[i] == (\sum int k; 0 <= k < i; a[k]));
    //@ ensures \result == (\sum int k; l <= k < r; a[k]);
    static long badRange(int[] a, long[] p, int l, int r) { return p[r]; }

    //@ requires 0 <= i && 0 < w < a.length - i && s == (\sum int k; 0 <= k < w; a[i + k]);
    //@ ensures \result == (\sum int k; 0 <= k < w; a[i + 1 + k]);
    static long okSlide(int[] a, int i, int w, long s) { return s - a[i] + a[i + w]; }

    //@ requires 0 <= i && 0 < w < a.length - i && s == (\sum int k; 0 <= k < w; a[i + k]);
    //@ ensures \result == (\sum int k; 0 <= k < w; a[i + 1 + k]);
    static long badSlide(int[] a, int i, int w, long s) { return s - a[i] + a[i + w - 1]; }

    //@ ensures (\forall int i, j; 0 <= i <= j <= a.length; (\sum int k; i <= k < j; a[k]) <= \result);
    static long okBestRun(int[] a) {
        long best = 0, here = 0;
        //@ loop_invariant 0 <= n <= a.length && 0 <= here <= 2147483647L * n;
        //@ loop_invariant (\forall int i; 0 <= i <= n; (\sum int k; i <= k < n; a[k]) <= here);
        //@ loop_invariant (\forall int i, j; 0 <= i <= j <= n; (\sum int k; i <= k < j; a[k]) <= best);
        for (int n = 0; n < a.length; n++) { here = Math.max(0, here + a[n]); best = Math.max(best, here); }
        return best;
    }

    //@ requires a.length <= 1000 && (\forall int k; 0 <= k < a.length; 0 <= a[k] <= 100);
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) <= 100000;
    static void okBounded(int[] a) { }

    //@ requires a.length <= 2 && (\forall int k; 0 <= k < a.length; 0 <= a[k] <= 100);
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) < 200;
    static void badBounded(int[] a) { }

    //@ requires a.length == b.length && (\forall int k; 0 <= k < a.length; a[k] <= b[k]);
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) <= (\sum int k; 0 <= k < a.length; b[k]);
    static void okDominated(int[] a, int[] b) { }

    //@ requires a.length == b.length && (\forall int k; 0 < k < a.length; a[k] <= b[k]);
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) <= (\sum int k; 0 <= k < a.length; b[k]);
    static void badDominated(int[] a, int[] b) { }

    //@ requires \nonnullelements(a) && (\forall int r; 0 <= r < a.length; a[r].length == x.length);
    //@ ensures \result.length == a.length;
    //@ ensures (\forall int r; 0 <= r < a.length; \result[r] == (\sum int k; 0 <= k < x.length; a[r][k] * x[k]));
    static long[] okApply(byte[][] a, byte[] x) {
        long[] y = new long[a.length];
        //@ loop_invariant 0 <= i <= a.length;
        //@ loop_invariant (\forall int r; 0 <= r < i; y[r] == (\sum int k; 0 <= k < x.length; a[r][k] * x[k]));
        for (int i = 0; i < a.length; i++) {
            long t = 0;
            //@ loop_invariant 0 <= j <= x.length && t == (\sum int k; 0 <= k < j; a[i][k] * x[k]);
            for (int j = 0; j < x.length; j++) t += a[i][j] * x[j];
            y[i] = t;
        }
        return y;
    }

    //@ requires \nonnullelements(a) && 0 <= n < a.length && a[n].length == 1;
    //@ requires s == (\sum int r; 0 <= r < n; (\sum int k; 0 <= k < a[r].length; a[r][k]));
    //@ ensures s + \result == (\sum int q; 0 <= q <= n; (\sum int j; 0 <= j < a[q].length; a[q][j]));
    static int okNested(int[][] a, int n, long s) { return a[n][0]; }
}
