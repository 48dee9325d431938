// What the precondition fixes is evaluated, and a loop with a constant count is unwound.
class KnownConstants {
    int rounds;

    //@ requires n == 3;
    //@ ensures \result == 589;
    static int okEvaluated(int n) {
        int s = 1;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (s % 2 == 0 && j == 1) continue;
                s = (s * 5 + 7) % 1009;
            }
        }
        return s;
    }

    //@ requires rounds == 200;
    //@ ensures \result == 19900;
    int okLong() {
        int s = 0;
        for (int i = 0; i < rounds; i++) s += i;
        return s;
    }

    //@ requires a.length == 40;
    static void badLast(int[] a) { for (int i = 0; i <= a.length; i++) a[i] = 0; }

    //@ requires n == 3 || n == 4;
    //@ ensures \result == 3;
    static int badEither(int n) { return n; }

    //@ requires rounds == 2;
    //@ ensures \result == 2;
    int badAlias(KnownConstants other) { other.rounds = 5; return rounds; }
}
