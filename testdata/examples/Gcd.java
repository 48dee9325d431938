/** The contract gives bounds and termination; it does not say that the result divides the arguments. */
class Gcd {
    //@ requires 0 < a <= 100000 && 0 < b <= 100000;
    //@ ensures 0 < \result <= a && \result <= b;
    //@ ensures a == b ==> \result == a;
    static int gcd(int a, int b) {
        int x = a, y = b;
        //@ loop_invariant 0 < x <= a && 0 < y <= b && (a == b ==> x == a && y == b);
        //@ decreases x + y;
        while (x != y) {
            if (x > y) x -= y;
            else y -= x;
        }
        return x;
    }
}
