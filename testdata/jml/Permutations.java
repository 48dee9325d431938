// FLAGS --dialect=key
public class Permutations {
    //@ requires 0 <= i && i < a.length && 0 <= j && j < a.length;
    //@ ensures \dl_array2seq(a) == \dl_seqSwap(\old(\dl_array2seq(a)), i, j);
    //@ ensures \dl_seqPerm(\dl_array2seq(a), \old(\dl_array2seq(a)));
    //@ assignable a[i], a[j];
    static void okSwap(int[] a, int i, int j) { int t = a[i]; a[i] = a[j]; a[j] = t; }

    //@ requires a.length >= 2;
    //@ ensures \dl_seqPerm(\dl_array2seq(a), \old(\dl_array2seq(a)));
    static void badSwap(int[] a) { a[0] = a[1]; a[1] = a[0]; }

    //@ ensures \dl_seqPerm(\dl_array2seq(a), \old(\dl_array2seq(a)));
    //@ ensures (\forall int k, l; 0 <= k && k < l && l < a.length; a[k] <= a[l]);
    static void okSelectionSort(int[] a) {
        //@ loop_invariant 0 <= i && i <= a.length && \dl_seqPerm(\dl_array2seq(a), \old(\dl_array2seq(a)));
        //@ loop_invariant (\forall int k, l; 0 <= k && k < i && k < l && l < a.length; a[k] <= a[l]);
        //@ decreases a.length - i;
        for (int i = 0; i < a.length; i++) {
            int least = i;
            //@ loop_invariant i <= least && least < j && j <= a.length;
            //@ loop_invariant (\forall int k; i <= k && k < j; a[least] <= a[k]);
            //@ decreases a.length - j;
            for (int j = i + 1; j < a.length; j++) if (a[j] < a[least]) least = j;
            int t = a[i]; a[i] = a[least]; a[least] = t;
        }
    }

    //@ requires 0 <= j && j < a.length;
    //@ ensures \dl_seqPerm(\dl_array2seq(a), \old(\dl_array2seq(a)));
    static void okInsert(int[] a, int j) {
        int x = a[j];
        //@ loop_invariant 0 <= j && j < a.length;
        //@ loop_invariant \dl_seqPerm(\seq_upd(\dl_array2seq(a), j, x), \old(\dl_array2seq(a)));
        //@ decreases j;
        for (; j > 0 && a[j - 1] > x; j--) a[j] = a[j - 1];
        a[j] = x;
    }

    //@ requires 0 <= from && from + 1 < to && to <= a.length;
    //@ ensures \dl_seqPerm(\dl_seq_def_workaround(from, to, a), \old(\dl_seq_def_workaround(from, to, a)));
    //@ assignable a[from .. to - 1];
    static void okPart(int[] a, int from, int to) { int t = a[from]; a[from] = a[to - 1]; a[to - 1] = t; }

    //@ requires 0 <= from && from + 1 < to && to <= a.length;
    //@ ensures \dl_seqPerm(\dl_array2seq(a), \old(\dl_array2seq(a)));
    static void okPartOfWhole(int[] a, int from, int to) { okPart(a, from, to); }

    //@ requires a.length > 2;
    //@ ensures \dl_seqPerm(\dl_seq_def_workaround(0, 2, a), \old(\dl_seq_def_workaround(0, 2, a)));
    static void badWholeOfPart(int[] a) { okPart(a, 0, 3); }

    //@ requires \dl_seqPerm(\dl_array2seq(a), \dl_array2seq(b));
    //@ requires (\forall int k; 0 <= k && k < a.length; a[k] > 0);
    //@ ensures a.length == b.length && (\forall int k; 0 <= k && k < b.length; b[k] > 0);
    static void okSameElements(int[] a, int[] b) { }

    //@ ghost \seq s, t;

    //@ ensures \dl_seqPerm(s + t, t + \seq_reverse(s));
    //@ ensures 0 <= i && i < s.length ==> \dl_seqPerm(s, \dl_seqRemove(s, i) + \seq(s[i]));
    void okAlgebra(int i) { }

    //@ requires \dl_seqNPerm(s);
    //@ ensures \dl_seqNPerm(\dl_seqSwap(s, i, j));
    //@ ensures 0 <= i && i < j && j < s.length ==> s[i] != s[j] && (int) s[i] < s.length;
    void okIndices(int i, int j) { }

    //@ ensures \dl_seqNPerm(\seq(1, x, 0));
    static void badIndices(int x) { }
}
