// FLAGS --dialect=key
public class KeyFunctions {
    //@ requires n >= 0;
    //@ ensures \result == \dl_pow(b, n);
    static int okPower(int b, int n) {
        int p = 1;
        //@ loop_invariant 0 <= i && i <= n && p == \dl_pow(b, i);
        //@ decreases n - i;
        for (int i = 0; i < n; i++) p = b * p;
        return p;
    }

    //@ requires n >= 0;
    //@ ensures \result == \dl_pow(2, n);
    static int badPower(int n) { return 2 * n; }

    //@ requires 0 <= n && n < 31;
    //@ ensures \result == \dl_pow(2, n) && \dl_inInt(\result) && \dl_log(2, \result) == n;
    static int okShift(int n) { return 1 << n; }

    //@ requires x >= 2;
    //@ ensures \dl_log(2, x) == \dl_log(2, x / 2) + 1;
    static void okLogarithm(int x) { }

    //@ requires x >= 1;
    //@ ensures \dl_pow(2, \dl_log(2, x)) == x;
    static void badLogarithm(int x) { }

    //@ ensures \dl_div(-7, 2) == -4 && \dl_mod(-7, 2) == 1 && \dl_jdiv(-7, 2) == -3 && \dl_div(-7, -2) == 4;
    //@ ensures \dl_addJint(\dl_int_MAX(), 1) == \dl_int_MIN() && !\dl_inByte(128) && \dl_moduloChar(-1) == 65535;
    //@ ensures \dl_javaMulInt(x, 2) == \dl_add(x, x) && \dl_strContent("ab") == \seq('a', 'b');
    static void okArithmetic(int x) { }

    //@ ensures \dl_div(x, 2) == x / 2;
    static void badDivision(int x) { }

    //@ ensures \result == (\bprod int k; 1; 4; k);
    static int badProduct() { return 24; }
}
