// FLAGS --all
// A counter that stays below the root of an integer does not overflow.
class Roots {
    static boolean okIsPrime(int n) {
        for (int i = 2; i <= Math.sqrt(n); i++) { // LOOP ends
            if (n % i == 0) return false;
        }
        return true;
    }

    static int okDivisors(int n) {
        int count = 0, root = (int) Math.sqrt(n);
        for (int i = 1; i <= root; i++) { // LOOP ends
            if (n % i == 0) count++;
        }
        return count;
    }

    static int badRootOfOne(int n) {
        return n == 1 && n <= Math.sqrt(n) ? 1 / (n - 1) : 0; // FAILS division refuted
    }
}
