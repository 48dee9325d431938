import java.util.*;

/** What an invariant reads behind a field is its owner's alone, or else a caveat says so. */
class Ownership {
    static class Counts {
        private int[] counts = new int[4];
        //@ invariant counts.length >= 4 && (\forall int k; 0 <= k < counts.length; counts[k] >= 0);

        //@ requires out.length > 0;
        void okWritesAnother(int[] out) { out[0] = -1; }

        void okWritesItsOwn(Counts other) { counts[0] = other.counts[1]; }

        void badWritesAnothers(Counts other) { other.counts[0] = -1; }

        void badThroughAnAlias() {
            int[] alias = counts;
            alias[0] = -1;
        }

        void badLends() { okSpoil(counts); }

        //@ ensures \result >= 0;
        int okLendsSomethingElse() {
            okSpoil(new int[4]);
            return counts[0];
        }

        void okReplaces() {
            int[] fresh = new int[8];
            fresh[0] = counts[0];
            counts = fresh;
        }

        void badFills() { Arrays.fill(counts, -1); }

        int[] okCopy() { return counts.clone(); }
    }

    //@ requires a.length > 0;
    static void okSpoil(int[] a) { a[0] = -1; }

    //@ requires a.length > 0;
    //@ ensures \result >= 0;
    static int okBesideTheOwner(Counts c, int[] a) {
        a[0] = -1;
        return c.counts[0];
    }

    static class Names {
        private final List<String> names = new ArrayList<>();
        private int count; //@ invariant count == names.size();

        //@ requires count < 100;
        void okAdd(String name) { names.add(name); count++; }

        void okCopyTo(ArrayList<String> out) { out.clear(); }

        void badClear() { names.clear(); }
    }

    record Row(int[] cells) {
        //@ invariant cells.length > 0 && cells[0] == 0;

        Row(int[] cells) { this.cells = new int[1]; }

        //@ ensures \result == 0;
        int okFirst() { return cells[0]; } // CAVEAT "takes no one else to hold the value of `Ownership.Row.cells`"
    }
}
