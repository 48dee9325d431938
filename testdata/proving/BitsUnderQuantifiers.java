class BitsUnderQuantifiers {
    //@ requires x > 0; ensures \result <==> (\exists int k; 0 <= k < 31; x == 1 << k);
    static boolean okPowerOfTwo(int x) { return (x & (x - 1)) == 0; }

    //@ requires x >= 0; ensures \result <==> (\exists int k; 0 <= k < 31; x == 1 << k);
    static boolean badPowerOfTwo(int x) { return (x & (x - 1)) == 0; }

    //@ requires 0 <= i < 32; ensures (\forall int k; 0 <= k < 32; (\result >> k & 1) == (k == i ? 1 : x >> k & 1));
    static int okSet(int x, int i) { return x | 1 << i; }

    //@ requires 0 <= i < 32; ensures (\forall int k; 0 <= k < 32; (\result >> k & 1) == (k == i ? 1 : x >> k & 1));
    static int badSet(int x, int i) { return x ^ 1 << i; }

    //@ requires n > 0 && (n & n - 1) == 0 && h >= 0; ensures \result == h % n;
    static int okSlot(int h, int n) { return h & n - 1; }

    //@ requires 0 < n < 4 && 0 <= h < 4; ensures \result == h % n;
    static int badSlot(int h, int n) { return h & n - 1; }
}
