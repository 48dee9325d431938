// FLAGS --all
// UNWATCHED: the watcher copies each array
class Vast {
    static int badSearch(byte[] a, int key) {
        int lo = 0, hi = a.length - 1;
        while (lo <= hi) {
            int mid = (lo + hi) / 2; // FAILS overflow refuted "new byte["
            if (a[mid] == key) return mid;
            if (a[mid] < key) lo = mid + 1; else hi = mid - 1;
        }
        return -1;
    }

    static int okSearch(byte[] a, int key) {
        int lo = 0, hi = a.length - 1;
        while (lo <= hi) {
            int mid = lo + (hi - lo) / 2;
            if (a[mid] == key) return mid;
            if (a[mid] < key) lo = mid + 1; else hi = mid - 1;
        }
        return -1;
    }

    static long okTwoCallsOfOneLoop(int n) {
        return odd(n) + odd(n / 2);
    }

    private static int odd(int n) {
        int d = 0;
        for (int[] seen = new int[4]; n > 0; n /= 2) d += seen[n % 4]++;
        return d;
    }
}
