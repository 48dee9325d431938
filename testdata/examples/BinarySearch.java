class BinarySearch {
    //@ requires (\forall int j, k; 0 <= j < k < a.length; a[j] <= a[k]);
    //@ ensures \result == -1 || 0 <= \result < a.length && a[\result] == key;
    //@ ensures \result == -1 ==> (\forall int k; 0 <= k < a.length; a[k] != key);
    static int find(int[] a, int key) {
        int low = 0, high = a.length;
        //@ loop_invariant 0 <= low <= high <= a.length;
        //@ loop_invariant (\forall int k; 0 <= k < low; a[k] < key);
        //@ loop_invariant (\forall int k; high <= k < a.length; key < a[k]);
        //@ decreases high - low;
        while (low < high) {
            int middle = low + (high - low) / 2;
            if (a[middle] == key) return middle;
            if (a[middle] < key) low = middle + 1;
            else high = middle;
        }
        return -1;
    }
}
