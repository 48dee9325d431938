// FLAGS --all
class GenericArrays {
    static <T> void okSwapEnds(T[] a) {
        if (a.length < 2) return;
        T first = a[0];
        a[0] = a[a.length - 1];
        a[a.length - 1] = first;
    }

    // The run's element fits its array, so only the last line fails.
    static <T extends Comparable<T>> int badAfterSwap(T[] a) {
        okSwapEnds(a);
        return a.length == 2 ? 1 / (a.length - 2) : 0; // FAILS division refuted
    }
}
