// FLAGS --all
import java.util.ArrayList;
import java.util.List;

class ReachableStates {
    private static final int[] TABLE = {1, 2, 3};
    private static int calls;
    private final List<Integer> seen = new ArrayList<>();
    private final int[] data;
    private int size;
    private int[] cache = new int[1];

    ReachableStates(int capacity) {
        if (capacity < 1) throw new IllegalArgumentException();
        data = new int[capacity];
    }

    void okAlwaysSet(int x) {
        seen.add(x + TABLE[2]);
    }

    void badPush(int x) {
        data[size] = x; // FAILS index refuted
        size++;
    }

    void okDropCache() {
        cache = null;
    }

    int badCached() {
        return cache.length; // FAILS null refuted
    }

    static void okCount() {
        calls++;
    }

    static int badThirdCall() {
        return 6 / (calls - 2); // FAILS division refuted
    }

    static class Chain<T> {
        private static class Link<T> {
            T value;
            Link<T> next;
        }

        private Link<T> first;

        void okAdd(T value) {
            Link<T> link = new Link<>();
            link.value = value;
            link.next = first;
            first = link;
        }

        T badSecond() {
            return first == null ? null : first.next.value; // FAILS null refuted
        }

        class Cursor {
            private long step;

            void okSkip(byte by) {
                step = by;
            }

            void okSkip(long[] by) {
                if (by.length > 0) by[0] = step = 1;
            }

            long badShare(Chain<T> other) {
                return other.first == null || first == null ? 0 : 6 / (step - 1); // FAILS division refuted
            }
        }
    }

    // No calls lead to a state in which this fails, though no simple fact says so.
    static class Even {
        private int n;

        void okStep() {
            n += 2;
        }

        int openOdd() {
            return 1 / (n - 7); // FAILS division unproved
        }
    }

    static class Early {
        private final int[] cells;

        Early(int depth) {
            if (depth == 1000000) badEarly(depth); // FAILS null unproved
            cells = new int[1];
        }

        int badEarly(int depth) {
            return depth > 0 ? badEarly(depth - 1) : cells.length; // FAILS null unproved
        }
    }
}
