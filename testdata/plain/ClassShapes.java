// FLAGS --all
import java.util.Arrays;

class ClassShapes {
    static class Asserted {
        private final int[] cells = new int[4];
        private int used;

        private void okCheck() {
            assert used == cells.length || cells[used] == 0;
        }

        void okAdd(int x) {
            if (used < cells.length) cells[used++] = x;
            okCheck();
        }

        void okDrop() {
            if (used > 0) cells[--used] = 0;
        }
    }

    static class AssertedInVain {
        private final int[] cells = new int[4];
        private int used;

        void badCheck() {
            assert used == cells.length || cells[used] == 0; // FAILS assertion refuted
        }

        void okAdd() {
            if (used < cells.length) cells[used++] = 1;
        }

        void okDrop() {
            if (used > 0) used--;
        }
    }

    static class AssertedOfShared {
        private final int[] cells = new int[4];

        int[] okCells() {
            return cells;
        }

        void openCheck() {
            assert cells[0] == 0; // FAILS assertion unproved
        }
    }

    static class Forest {
        private final int[] parent;

        Forest(int n) {
            if (n < 1) throw new IllegalArgumentException();
            parent = new int[n];
            for (int i = 0; i < n; i++) parent[i] = i;
        }

        void okLink(int a, int b) {
            if (0 <= a && a < parent.length && 0 <= b && b < parent.length) parent[a] = parent[b];
        }

        int okGrandparent() {
            return parent[parent[0]];
        }
    }

    static class WildForest {
        private final int[] parent = new int[2];

        WildForest() {
            for (int i = 0; i < 2; i++) parent[i] = i;
        }

        void okLink(int b) {
            if (0 <= b && b <= parent.length) parent[0] = b;
        }

        int badGrandparent() {
            return parent[parent[0]]; // FAILS index refuted
        }
    }

    static class Grows {
        private static final int MOST = Integer.MAX_VALUE - 8;
        private int[] cells = new int[2];

        void okGrow() {
            int length;
            if ((length = cells.length + cells.length / 2) - MOST > 0) throw new IllegalStateException();
            int[] larger = new int[length];
            cells = larger;
        }

        int okLastAfter(Runnable other) { // CAVEAT "Runnable.run"
            int last = cells.length - 1;
            other.run();
            return cells[last];
        }
    }

    static class Shrinks {
        private int[] cells = new int[2];

        void okTrim() {
            cells = Arrays.copyOf(cells, 1);
        }

        int openLastAfter(Runnable other) {
            int last = cells.length - 1;
            other.run();
            return cells[last]; // FAILS index unproved
        }
    }

    static class ShrinksAnother {
        private int[] cells = new int[2];

        void okSet(ShrinksAnother other) {
            other.cells = new int[cells.length];
        }

        ShrinksAnother(boolean isSmall) {
            if (isSmall) cells = new int[1];
        }

        int openLastAfter(Runnable other) {
            int last = cells.length - 1;
            other.run();
            return cells[last]; // FAILS index unproved
        }
    }

    static class Disposable {
        private int[] cells;
        private int count;

        Disposable(int capacity) {
            if (capacity < 0) throw new IllegalArgumentException();
            cells = new int[capacity];
        }

        void okAdd() {
            if (cells != null && count < cells.length) count++;
        }

        void okDispose() {
            cells = null;
            count = 0;
        }

        int okLast() {
            return count == 0 ? 0 : cells[count - 1];
        }
    }

    static class CountsOn {
        private int[] cells = new int[1];
        private int count;

        void okAdd() {
            if (count == 0) count++;
        }

        void okDispose() {
            cells = null;
            count = 0;
        }

        int badLast() {
            return count == 0 ? 0 : cells[0]; // FAILS null refuted
        }
    }

    static class Least<T extends Comparable<T>> {
        private final T least;

        Least(T least) {
            this.least = least;
        }

        boolean okIsAbove(T other) {
            return other.compareTo(least) < 0;
        }

        int badSlot(T other) {
            return other.equals(least) ? 0 : 1 / other.hashCode(); // FAILS division refuted
        }
    }

    static class LeastOfNone<T extends Comparable<T>> {
        private final T least;

        LeastOfNone(T least) {
            this.least = least;
        }

        static LeastOfNone<Integer> okNone() {
            return new LeastOfNone<>(null);
        }

        boolean openIsAbove(T other) {
            return least.compareTo(other) > 0; // FAILS null unproved
        }
    }

    static class Tree<T extends Comparable<T>> {
        private class Node {
            T value;
            Node left, right;
            int marks;
        }

        private Node root;

        void okAdd(T value) {
            Node node = new Node();
            node.value = value;
            if (root != null && root.value != null && value.compareTo(root.value) < 0) node.right = root;
            else node.left = root;
            root = node;
        }

        T badLeftOfFull() {
            return root == null || root.right == null ? null : root.left.value; // FAILS null refuted
        }

        private Node badRotate(Node node) {
            return node.left.right; // FAILS null refuted
        }

        private int openMarked(Node node) {
            return node.left == node ? 1 / (node.marks - node.marks) : 0; // FAILS division unproved
        }
    }
}
