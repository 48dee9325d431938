// FLAGS --all
import java.util.List;
import java.util.Objects;

class Safety {
    static int okSum(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) sum += a[i];
        return sum;
    }

    static int badOffByOne(int[] a) {
        int sum = 0;
        for (int i = 0; i <= a.length; i++) sum += a[i]; // FAILS index refuted
        return sum;
    }

    static void okReverse(int[] a) {
        for (int i = 0, j = a.length - 1; i < j; i++, j--) swap(a, i, j);
    }

    private static void swap(int[] a, int i, int j) {
        if (i < 0 || j < 0 || i >= a.length || j >= a.length) throw new IllegalArgumentException();
        int t = a[i];
        a[i] = a[j];
        a[j] = t;
    }

    static int okLoopOfCallee(int[] a) {
        return okSum(a) + okSum(a);
    }

    static int badInCallee(int[] a) {
        return badOffByOne(a); // FAILS index refuted
    }

    static int okHashMayWrap(String s) {
        int hash = 7;
        for (int i = 0; i < s.length(); i++) hash = hash * 31 + s.charAt(i);
        return hash;
    }

    static int badMiddle(int lo, int hi, int key) {
        while (lo < hi) {
            int mid = (lo + hi) / 2; // FAILS overflow refuted
            if (mid >= key) return mid;
            lo = mid + 1;
        }
        return lo;
    }

    static int okSearch(int[] a, int key) {
        int lo = 0, hi = a.length - 1;
        while (lo <= hi) {
            int mid = (lo + hi) >>> 1;
            if (a[mid] == key) return mid;
            if (a[mid] < key) lo = mid + 1; else hi = mid - 1;
        }
        return -1;
    }

    static int okOnPurpose(int[] a, int i) {
        return a[Objects.checkIndex(i, a.length)];
    }

    static int okMatrix(int[][] m) {
        int sum = 0;
        for (int i = 0; i < m.length; i++)
            for (int j = 0; j < m[i].length; j++) sum += m[i][j];
        return sum;
    }

    static int okList(List<String> words) {
        int n = 0;
        for (int i = 0; i < words.size(); i++) if (words.get(i) == null) n++;
        return n;
    }

    static class Node {
        public Node next;
    }

    static int okLength(Node node) {
        return node == null ? 0 : 1 + okLength(node.next);
    }

    static Node badSkip(Node node) {
        return node.next.next; // FAILS null refuted
    }

    static int badAfterTest(int[] a) {
        if (a == null && a.length == 0) return 0; // FAILS null refuted
        return 1;
    }
}
