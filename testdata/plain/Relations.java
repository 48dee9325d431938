// FLAGS --all
import java.util.ArrayList;
import java.util.List;

/** Safety that needs more than a counter's bounds. */
class Relations {
    static void okMerge(int[] a, int low, int mid, int high) {
        if (low < 0 || low > mid || mid >= high || high >= a.length) return;
        int[] merged = new int[high - low + 1];
        int i = low, j = mid + 1, k = 0;
        while (i <= mid && j <= high) merged[k++] = a[i] <= a[j] ? a[i++] : a[j++];
        while (i <= mid) merged[k++] = a[i++];
        while (j <= high) merged[k++] = a[j++];
    }

    static int okRowsMadeOneByOne(int n) {
        if (n < 1 || n > 30) return 0;
        int[][] rows = new int[n][];
        for (int i = 0; i < n; i++) {
            rows[i] = new int[i + 1];
            rows[i][0] = 1;
            for (int j = 1; j < i; j++) rows[i][j] = rows[i - 1][j - 1] + rows[i - 1][j];
        }
        return rows[n - 1][0];
    }

    static int[] okStackOfIndices(int[] a) {
        int[] stack = new int[a.length], next = new int[a.length];
        int top = 0;
        for (int i = 0; i < a.length; i++) {
            while (top > 0 && a[stack[top - 1]] < a[i]) next[stack[--top]] = i;
            stack[top++] = i;
        }
        return next;
    }

    static int okListOfIndices(int[] a) {
        List<Integer> found = new ArrayList<>();
        for (int i = 0; i < a.length; i++) {
            if (a[i] > 0) found.add(i);
        }
        return found.isEmpty() ? 0 : a[found.get(0)];
    }

    static void okElementsStaySet(String[] words) {
        for (int i = 1; i < words.length; i++) {
            if (words[i].length() < words[i - 1].length()) words[i] = words[i - 1];
        }
    }

    static int okRowsChangePlaces(int[] a, int m) {
        if (m < 0 || m > 1000) return 0;
        int[] before = new int[m + 1], now = new int[m + 1];
        for (int x : a) {
            for (int j = 1; j <= m; j++) now[j] = before[j - 1] + x;
            int[] spare = before;
            before = now;
            now = spare;
        }
        return before[m];
    }

    static String okLongestRun(String s) {
        int best = 0, length = 0, start = 0;
        for (int i = 0; i < s.length(); i++) {
            if (s.charAt(i) != s.charAt(start)) start = i;
            if (i - start + 1 > length) {
                length = i - start + 1;
                best = start;
            }
        }
        return s.substring(best, best + length);
    }

    static int[] badStackOfIndices(int[] a) {
        int[] stack = new int[a.length], next = new int[a.length];
        int top = 0;
        for (int i = 0; i < a.length; i++) {
            stack[top++] = i + 1;
            next[stack[top - 1]] = i; // FAILS index
        }
        return next;
    }
}
