class Sum {
    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]);
    static long sum(int[] a) {
        long total = 0;
        //@ loop_invariant 0 <= i <= a.length;
        //@ loop_invariant total == (\sum int k; 0 <= k < i; a[k]);
        //@ decreases a.length - i;
        for (int i = 0; i < a.length; i++) {
            total += a[i];
        }
        return total;
    }
}
