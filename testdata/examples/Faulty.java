/** Faulty on purpose: the third iteration adds nothing. */
class Faulty {
    //@ requires 0 <= n <= 1000;
    //@ ensures \result == 2 * n;
    static int twice(int n) {
        int s = 0;
        //@ maintaining 0 <= i <= n && s == 2 * i;
        //@ decreases n - i;
        for (int i = 0; i < n; i++) {
            if (i == 2) continue;
            s += 2;
        }
        return s;
    }
}
