class SmallProducts {
    //@ requires 0 <= n <= 20; ensures \result == (\product int k; 1 <= k <= n; k);
    static long okFactorial(int n) {
        long r = 1;
        //@ loop_invariant 1 <= i <= n + 1 && r == (\product int k; 1 <= k < i; k);
        for (int i = 1; i <= n; i++) r *= i;
        return r;
    }

    //@ requires 0 <= n <= 13; ensures (\product int k; 1 <= k <= n; k) <= Integer.MAX_VALUE;
    static void badFactorial(int n) { }

    //@ requires 0 <= e <= 9 && -10 <= b <= 10; ensures \result == (\product int k; 0 <= k < e; b);
    static int okPower(int b, int e) {
        int r = 1;
        //@ loop_invariant 0 <= i <= e && r == (\product int k; 0 <= k < i; b);
        for (int i = 0; i < e; i++) r *= b;
        return r;
    }

    //@ requires 0 <= e <= 30; ensures \result == (\product int k; 0 <= k < e; 2);
    static int okShift(int e) { return 1 << e; }

    //@ requires 0 <= e <= 31; ensures \result == (\product int k; 0 <= k < e; 2);
    static int badShift(int e) { return 1 << e; }

    //@ requires 0 <= n <= 1000; ensures \result == (\sum int k; 1 <= k <= n; k);
    static int okSeries(int n) { return n * (n + 1) / 2; }

    //@ requires 0 <= n <= 1000; ensures \result == (\sum int k; 1 <= k <= n; k);
    static int badSeries(int n) { return n * (n - 1) / 2; }

    //@ ensures 1 <= \result.length();
    static String okText(int n) { return "" + n; }
}
