// FLAGS --all
import java.util.List;

class Endless {
    static int badSkippedIncrement(int[] a) {
        int i = 0, sum = 0;
        while (i < a.length) { // FAILS termination refuted
            if (a[i] < 0) continue;
            sum += a[i];
            i++;
        }
        return sum;
    }

    static int badSkippedAndPrinted(int[] a) {
        int i = 0, skipped = 0;
        while (i < a.length) { // FAILS termination refuted
            if (a[i] < 0) {
                System.out.println("skipped " + a[i]);
                skipped++;
                continue;
            }
            i++;
        }
        return skipped;
    }

    static int badRareSkip(int[] a) {
        int i = 0;
        while (i < a.length) { // FAILS termination refuted
            if (a[i] == 4711) continue;
            i++;
        }
        return i;
    }

    static int badSearch(int[] a, int key) {
        int lo = 0, hi = a.length;
        while (lo < hi) { // FAILS termination refuted
            int mid = lo + (hi - lo) / 2;
            if (a[mid] < key) lo = mid;
            else hi = mid;
        }
        return lo;
    }

    static int badBitCount(int n) {
        int count = 0;
        while (n != 0) { // FAILS termination refuted
            count += n & 1;
            n >>= 1;
        }
        return count;
    }

    static long badUpToTheGreatest(int n) {
        long sum = 0;
        for (int i = 1; i <= n; i++) sum += i; // FAILS termination refuted "n = 2147483647"
        return sum;
    }

    static void badNarrowCounter() {
        for (byte b = 0; b < 200; b++) {} // FAILS termination refuted
    }

    static void badInnerCounter(int n) {
        for (int i = 0; i < n; i++) { // LOOP never
            for (int j = 0; j < n; ) {} // FAILS termination refuted
        }
    }

    static void badSwap(int[] a) {
        if (a.length < 2) return;
        do { // FAILS termination refuted
            int first = a[0];
            a[0] = a[1];
            a[1] = first;
        } while (a[0] != a[1]);
    }

    static int badListIndex(List<Integer> list) {
        int i = 0, seen = 0;
        while (i < list.size()) seen++; // FAILS termination refuted
        return seen;
    }

    static int badNoBreak(int n) {
        while (true) { // FAILS termination refuted
            if (n == 1) return n;
            n /= 2;
        }
    }

    static void okServer() {
        int requests = 0;
        while (true) requests++; // LOOP never
    }

    volatile boolean done;

    void okWaits() {
        while (!done) {} // LOOP not-shown
    }

    static class Node { Node next; }

    static Node okLast(Node node) {
        while (node.next != null) node = node.next; // LOOP not-shown
        return node;
    }
}
