class Twice {
    //@ requires 0 <= n && n <= 1000;
    //@ ensures \result == 2 * n;
    static int twice(int n) {
        int s = 0;
        //@ maintaining 0 <= i && i <= n && s == 3 * i;
        //@ decreases n - i;
        for (int i = 0; i < n; i++) {
            s += 2;
        }
        return s;
    }
}
