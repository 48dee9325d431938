// FLAGS --all
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

class Ending {
    static int okDigits(int n) {
        int count = 0;
        for (; n != 0; n /= 10) count++; // LOOP ends "n < 0 ? -n : n"
        return count;
    }

    static int okBits(int n) {
        int count = 0;
        for (; n != 0; n &= n - 1) count++; // LOOP ends
        return count;
    }

    static int okGcd(int a, int b) {
        while (b != 0) { // LOOP ends
            int rest = a % b;
            a = b;
            b = rest;
        }
        return a;
    }

    static int okTwoPointers(int[] a, int[] b) {
        int i = 0, j = 0;
        while (i < a.length && j < b.length) { // LOOP ends
            if (a[i] < b[j]) i++;
            else j++;
        }
        return i;
    }

    static void okDrain(Deque<Integer> stack) {
        while (!stack.isEmpty()) stack.pop(); // LOOP ends "stack.size()"
    }

    static void okIterator(List<String> list) {
        for (Iterator<String> it = list.iterator(); it.hasNext(); ) it.next(); // LOOP ends
    }

    static void okGrid(int rows, int columns) {
        int i = 0, j = 0;
        while (i < rows) { // LOOP ends "rows - i, "
            if (j < columns) {
                j++;
            } else {
                j = 0;
                i++;
            }
        }
    }

    static void okTwoLegs(int from, int end, int length) {
        for (int i = from, to = i <= end ? end : length; ; i = 0, to = end) { // LOOP ends "to == end ? 0 : 1"
            while (i < to) i++;
            if (to == end) break;
        }
    }

    static void okNeedsABound(int[] a) {
        for (int i = 0; i != a.length; i++) {} // LOOP ends "a.length - i"
    }

    static void okAwaitsACall(int n) {
        for (int i = 0; i < n; i++) okDigits(i); // LOOP ends "[okDigits]"
    }

    // A concurrent queue would hand out each new element.
    static void openRotates(Deque<Integer> queue) {
        for (Integer x : queue) { // LOOP not-shown
            queue.poll();
            queue.add(x);
        }
    }

    // Whether compareTo takes a null has no part in it.
    static <T extends Comparable<T>> void openInsert(T[] items, int from, int j) {
        T key = items[j] == null ? null : items[0];
        while (j >= from && key.compareTo(items[j]) < 0) items[j--] = null; // LOOP ends
    }

    static void badEndsByACrash(int[] a) {
        int i = 0, k = 0;
        while (i < 5) a[k++] = 1; // LOOP ends
    }

    static void badCrashesOnlyWithAssertions(int[] a) {
        for (int i = 0; ; i++) assert a[i] == a[i]; // LOOP not-shown
    }

    static void openOutlivesItsCrashes(int[] a, int n) {
        for (int i = 0; i <= n; i++) { // LOOP never
            try {
                a[i] = 0;
            } finally {
                continue;
            }
        }
    }

    // It ends once i has wrapped round, so it is not endless.
    static void openCountsAway(int n) {
        for (int i = 0; i < n; i--) {} // LOOP not-shown
    }

    static void okHoldsALoopThatMayNotEnd(Node node, int n) {
        for (int i = 0; i < n; i++) { // LOOP not-shown "a loop in it"
            while (node != null) node = node.next; // LOOP not-shown
        }
    }

    static class Node { Node next; }
}
