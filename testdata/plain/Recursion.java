// FLAGS --all
class Recursion {
    static int okTotal(int[] a) {
        return total(a, 0, a.length - 1);
    }

    static int badFirstCall(int[] a) {
        return total(a, 0, a.length); // FAILS index refuted
    }

    private static int total(int[] a, int lo, int hi) {
        if (lo > hi) return 0;
        int mid = (lo + hi) >>> 1, sum = 0;
        for (int i = mid; i <= hi; i++) sum += a[i]; // FAILS index refuted
        return sum + total(a, lo, mid - 1);
    }

    static int openOnlyDeepDown() {
        return down(new int[3], 100); // FAILS index
    }

    private static int down(int[] a, int n) {
        return n == 50 ? a[3] : n <= 0 ? 0 : down(a, n - 1); // FAILS index refuted
    }

    static int openWrittenDeepDown() {
        int[] cell = {0};
        bump(cell, 100);
        return cell[cell[0]]; // FAILS index
    }

    private static void bump(int[] cell, int n) {
        if (n == 50 && cell.length > 0) cell[0] = 7;
        if (n > 0) bump(cell, n - 1);
    }

    static boolean okEven(int n) {
        return n <= 0 || okOdd(n - 1);
    }

    static boolean okOdd(int n) {
        return n > 0 && okEven(n - 1);
    }

    static int openMutual() {
        return ping(new int[2], 100); // FAILS index
    }

    private static int ping(int[] a, int n) {
        return n <= 0 ? a[1] : pong(n); // FAILS index refuted
    }

    private static int pong(int n) {
        return ping(new int[n == 1 ? 0 : 2], n - 1); // FAILS index refuted
    }
}
