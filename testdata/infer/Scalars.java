class Scalars {
    //@ requires 0 <= n <= 1000;
    //@ ensures 2 * \result == n * (n + 1);
    static int triangle(int n) {
        int s = 0;
        for (int i = 1; i <= n; i++) s += i;
        return s;
    }

    //@ requires a >= 0 && b > 0;
    //@ ensures \result * b <= a < (\result + 1) * b;
    static int quotient(int a, int b) {
        int q = 0, rest = a;
        while (rest >= b) {
            rest -= b;
            q++;
        }
        return q;
    }

    //@ requires n > 0;
    //@ ensures \result == n;
    static int countDown(int n) {
        int steps = 0;
        do {
            steps++;
        } while (--n > 0);
        return steps;
    }
}
