class Reverse {
    //@ assignable a[*];
    //@ ensures (\forall int k; 0 <= k < a.length; a[k] == \old(a[a.length - 1 - k]));
    static void reverse(int[] a) {
        //@ loop_invariant 0 <= low <= high + 2 && low + high == a.length - 1;
        //@ loop_invariant (\forall int k; 0 <= k < a.length; a[k] == (low <= k <= high ? \old(a[k]) : \old(a[a.length - 1 - k])));
        //@ decreases high - low;
        for (int low = 0, high = a.length - 1; low < high; low++, high--) {
            int held = a[low];
            a[low] = a[high];
            a[high] = held;
        }
    }
}
