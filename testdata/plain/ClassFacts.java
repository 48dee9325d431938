// FLAGS --all
import java.util.Arrays;

class ClassFacts {
    static class Stack {
        private int[] data;
        private int size;

        Stack(int capacity) {
            if (capacity < 1) throw new IllegalArgumentException();
            start(capacity);
        }

        private void start(int capacity) {
            if (capacity >= 0) data = new int[capacity];
        }

        void okPush(int x) {
            if (size == data.length) {
                if (size > 1000) throw new IllegalStateException();
                data = Arrays.copyOf(data, 2 * size);
            }
            data[size++] = x;
        }

        int okPop() {
            if (size == 0) throw new IllegalStateException();
            return data[--size];
        }

        void okClear() {
            while (size > 0) data[--size] = 0;
        }

        private class Top {
            int okPeek() {
                return size == 0 ? 0 : data[size - 1];
            }
        }

        int okSum(Stack other) {
            int sum = 0;
            for (int i = 0; i < other.size; i++) sum += other.data[i];
            return sum;
        }
    }

    static class CrashesHalfWay {
        private final int[] data = new int[4];
        private int size;

        void okAdd() {
            if (size < data.length) size++;
        }

        int badPop() {
            return data[--size]; // FAILS index refuted
        }

        int okPeek() { // CAVEAT "no crash in `ClassFacts.CrashesHalfWay.badPop`"
            return size == 0 ? 0 : data[size - 1];
        }
    }

    static class ThrowsHalfWay {
        private final int[] data = new int[4];
        private int at;

        void okMove(int to) {
            at = to;
            if (to < 0 || to >= 4) throw new IllegalArgumentException();
        }

        int openRead() {
            return data[at]; // FAILS index unproved
        }
    }

    static class CallsOutHalfWay {
        private final int[] data = new int[4];
        private int at;

        void okVisit(Runnable visitor) {
            at = -1;
            try {
                visitor.run();
            } finally {
                at = 0;
            }
        }

        int openRead() {
            return data[at]; // FAILS index unproved
        }
    }

    static class GivenNull {
        private final int[] data;

        GivenNull(int[] data) {
            this.data = data;
        }

        static GivenNull okEmpty() {
            return new GivenNull(null);
        }

        int openLength() {
            return data.length; // FAILS null unproved
        }
    }

    static class Grid {
        private final int n;
        private final int[][] cells;
        private final StringBuilder[] names;

        Grid(int n) {
            if (n < 0) throw new IllegalArgumentException();
            this.n = n;
            cells = new int[n][n];
            names = new StringBuilder[n];
            for (int i = 0; i < n; i++) names[i] = new StringBuilder();
        }

        int okMark(int i, int j) {
            if (i < 0 || j < 0 || i >= n || j >= n) return 0;
            cells[i][j] = 1;
            return names[i].length();
        }
    }

    static class SetByHelper {
        private int[][] cells;

        SetByHelper(int n) {
            if (n < 1) throw new IllegalArgumentException();
            cells = new int[0][];
            use(new int[n][n]);
        }

        private void use(int[][] given) {
            cells = given;
        }

        int[] okFirst() {
            return cells[0];
        }
    }

    static class OnlyAsserted {
        private final int[] data = new int[4];
        private int at;

        void badMove(int to) {
            assert 0 <= to && to < 4; // FAILS assertion refuted
            at = to;
        }

        int openRead() {
            return data[at]; // FAILS index unproved
        }
    }

    static class LentRows {
        private final int[][] rows = new int[2][2];

        private static void blank(int[][] given) {
            if (given.length > 0) given[0] = null;
        }

        void okBlank() {
            blank(rows);
        }

        int badFirst() {
            return rows[0][0]; // FAILS null refuted
        }
    }

    static class SharedRows {
        private final int[][] rows = new int[2][2];

        int[][] okRows() {
            return rows;
        }

        int openFirst() {
            return rows[0].length; // FAILS null unproved
        }
    }

    static class WrittenByNeighbour {
        private final int[] data = new int[4];
        private int at;

        int openRead() {
            return data[at]; // FAILS index unproved
        }
    }

    private static void spoil(WrittenByNeighbour victim) {
        victim.at = 4;
    }

    static Runnable okSpoiler(WrittenByNeighbour victim) {
        return () -> spoil(victim);
    }
}
