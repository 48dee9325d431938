// FLAGS --dialect=key --int=java
// UNWATCHED: the evaluator has OpenJML's defaults
class Defaults {
    /*@ exceptional_behavior
      @ requires a.length == 0;
      @*/
    static int okThrowsImplicitly(int[] a) { return a[0]; }

    /*@ exceptional_behavior
      @ requires a.length == 0;
      @ signals_only NullPointerException;
      @*/
    static int badThrowsAnother(int[] a) { return a[0]; }

    //@ assignable \nothing;
    static int[] okCreates() { return new int[1]; }

    //@ assignable \less_than_nothing;
    static int[] badCreates() { return new int[1]; }

    static /*@ strictly_pure @*/ Object badStrictlyPure() { return new Object(); }

    //@ ensures \result <= 1;
    static int okMayNotEnd(int n) { // CAVEAT "takes a loop in `Defaults.okMayNotEnd` to end"
        //@ loop_invariant true;
        while (n > 1) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        return n;
    }

    //@ diverges true;
    static void okDiverges(int n) {
        //@ loop_invariant true;
        while (n != 1) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    }

    //@ ensures (\lblneg sign \result >= 0);
    static int okHints(int b) {
        if (b < 0) b = 0;
        //@ merge_point
        //@ merge_proc "MergeByPredicateAbstraction"
        //@ merge_params {conjunctive: (int x) -> {x >= 0, x == \old(b)}};
        //@ assert b >= 0 \by auto;
        return b;
    }

    //@ requires a.length > 1;
    static void okEarlierHeap(int[] a) {
        int i = 0;
        a[1] = 4;
        //@ ghost \dl_Heap before = \dl_heap();
        a[++i] = 5;
        //@ assert \at(a[i], before) == 4;
    }

    //@ requires a.length > 0;
    static void badEarlierHeap(int[] a) {
        //@ ghost \dl_Heap before = \dl_heap();
        a[0] = 5;
        //@ assert \at(a[0], before) == 5;
    }
}
