class Rounding {
    //@ requires a.length > 0 && (\forall int k; 0 <= k < a.length; 0 <= a[k] <= 100);
    //@ ensures 0 <= \result <= 100;
    static double okAverage(int[] a) {
        long s = 0;
        //@ loop_invariant 0 <= s <= 100L * \count;
        for (int x : a) s += x;
        return (double) s / a.length;
    }

    //@ requires 0 <= a <= b && b > 0; ensures 0 <= \result <= 100;
    static int okPercent(int a, int b) { return (int) (100.0 * a / b); }

    //@ requires 0 <= n <= 100; ensures 0 <= \result <= 50;
    static int okHalf(int n) { return (int) (n * 0.5); }

    //@ requires n == 100; ensures 0 <= \result < 50;
    static int badHalf(int n) { return (int) (n * 0.5); }

    //@ requires n >= 0; ensures \result * \result <= n < (\result + 1) * (\result + 1);
    static int okRoot(int n) { return (int) Math.sqrt(n); }

    //@ ensures \result == n;
    static int okAndBack(int n) { return (int) (double) n; }

    //@ requires n == 16777217; ensures \result == n;
    static int badAndBack(int n) { return (int) (float) n; }

    //@ requires 0 <= x < 1 && n > 0; ensures 0 <= \result < n;
    static int okPick(double x, int n) { return (int) (x * n); }

    //@ requires 0 <= n; ensures \result == (n + 9) / 10;
    static int okPages(int n) { return (int) Math.ceil(n / 10.0); }

    //@ requires 0 <= c <= 100; ensures 32 <= \result <= 212;
    static double okFahrenheit(double c) { return c * 1.8 + 32; }

    //@ requires 0 <= x; ensures x < \result;
    static double badNext(double x) { return x + 1; }
}
