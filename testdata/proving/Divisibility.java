class Divisibility {
    //@ requires a > 0 && b >= 0;
    //@ ensures \result > 0 && a % \result == 0 && b % \result == 0;
    static int okEuclid(int a, int b) {
        int x = a, y = b;
        //@ loop_invariant x > 0 && y >= 0;
        //@ loop_invariant (\forall int d; d > 0; (x % d == 0 && y % d == 0) <==> (a % d == 0 && b % d == 0));
        while (y != 0) { int t = x % y; x = y; y = t; }
        return x;
    }

    //@ requires a > 0 && b >= 0;
    //@ ensures \result > 0 && a % \result == 0 && b % \result == 0;
    //@ ensures (\forall int d; d > 0 && a % d == 0 && b % d == 0; \result % d == 0);
    //@ measured_by b;
    static /*@ pure @*/ int okGcd(int a, int b) { return b == 0 ? a : okGcd(b, a % b); }

    //@ requires 0 < a <= 1000 && 0 < b <= 1000; ensures \result % a == 0 && \result % b == 0;
    static int okLcm(int a, int b) { return a / okGcd(a, b) * b; }

    //@ requires 0 < d < 10 && 0 < a < 10 && 0 < b < 10 && a % d == 0 && b % d == 0; ensures \result % d == 0;
    static int okDifference(int a, int b, int d) { return a - b; }

    //@ requires 0 < d < 10 && 0 < a < 10 && 0 < b < 10 && a % d == 0; ensures \result % d == 0;
    static int badDifference(int a, int b, int d) { return a - b; }

    //@ requires 2 <= n <= 1000000; ensures \result <==> (\forall int d; 2 <= d < n; n % d != 0);
    static boolean okPrime(int n) {
        //@ loop_invariant 2 <= i <= 1001 && (\forall int d; 2 <= d < i; n % d != 0);
        for (int i = 2; i * i <= n; i++) if (n % i == 0) return false;
        return true;
    }

    //@ requires 3 <= n <= 9; ensures \result <==> (\forall int d; 2 <= d < n; n % d != 0);
    static boolean badPrime(int n) { return n % 2 != 0; }

    //@ requires 0 <= e && 0 <= b && 1 < m; ensures \result == (\product int k; 0 <= k < e; (\bigint) b) % m;
    static long okModularPower(int b, int e, int m) {
        long r = 1;
        //@ loop_invariant 0 <= i <= e && 0 <= r < m && r == (\product int k; 0 <= k < i; (\bigint) b) % m;
        for (int i = 0; i < e; i++) r = r * b % m;
        return r;
    }
}
