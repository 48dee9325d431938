// FLAGS --all
import java.util.List;

class Preconditions {
    static int badEmpty(int[] a) {
        int best = a[0]; // FAILS index refuted "proved safe if `a.length > 0`"
        for (int i = 1; i < a.length; i++) if (a[i] > best) best = a[i];
        return best;
    }

    static int badLengths(int[] a, int[] b) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) sum += a[i] * b[i]; // FAILS index refuted "if `a.length <= b.length`"
        return sum;
    }

    static int[] badSize(int n) {
        return new int[n]; // FAILS array-size refuted "if `n >= 0`"
    }

    static int badRange(int[] a, int from, int count) {
        int sum = 0;
        for (int i = 0; i < count; i++)
            sum += a[from + i]; // FAILS index refuted "if `from >= 0 && from + count <= a.length`"
        return sum;
    }

    static int badTrace(int[][] m) {
        int sum = 0;
        for (int i = 0; i < m.length; i++) sum += m[i][i]; // FAILS index refuted "m.length <= m[k].length)`"
        return sum;
    }

    static Object badHead(List<String> words) {
        return words.get(0); // FAILS precondition refuted "if `words.size() > 0`"
    }

    // An empty array would cure these, and leave them nothing to do.
    static int badNeighbour(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) sum += a[i + 1]; // FAILS index refuted "looks like a bug"
        return sum;
    }

    static int badStride(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) sum += a[2 * i]; // FAILS index refuted "no simple precondition"
        return sum;
    }

    static int badCallee(int[] a) {
        return badNeighbour(a); // FAILS index refuted "in `badNeighbour` on line 41"
    }

    static class Node {
        public Node left, right;
    }

    static Node badGrandchild(Node node) {
        Node child = node.left;
        return child.right; // FAILS null refuted "if `node.left != null`"
    }

    // No precondition is handed on to the next call.
    private static int badWalk(int[] a, int i) {
        return a[i] == 0 ? 0 : badWalk(a, i + 1); // FAILS index refuted
    }

    private static int badLast(int[] a) {
        return a[a.length - 1]; // FAILS index refuted "all its callers meet that"
    }

    static int okLastOrZero(int[] a) {
        return a.length == 0 ? 0 : badLast(a);
    }
}
