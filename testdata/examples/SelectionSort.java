class SelectionSort {
    //@ assignable a[*];
    //@ ensures (\forall int j, k; 0 <= j < k < a.length; a[j] <= a[k]);
    static void sort(int[] a) {
        //@ loop_invariant 0 <= done <= a.length;
        //@ loop_invariant (\forall int j, k; 0 <= j < done && j < k < a.length; a[j] <= a[k]);
        //@ decreases a.length - done;
        for (int done = 0; done < a.length; done++) {
            int least = done;
            //@ loop_invariant done <= least < a.length && done <= i <= a.length;
            //@ loop_invariant (\forall int k; done <= k < i; a[least] <= a[k]);
            //@ decreases a.length - i;
            for (int i = done + 1; i < a.length; i++) {
                if (a[i] < a[least]) least = i;
            }
            int held = a[done];
            a[done] = a[least];
            a[least] = held;
        }
    }
}
