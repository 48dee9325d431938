class Orders {
    //@ requires a.length + b.length <= 1000;
    //@ requires (\forall int p, q; 0 <= p < q < a.length; a[p] <= a[q]);
    //@ requires (\forall int p, q; 0 <= p < q < b.length; b[p] <= b[q]);
    //@ ensures (\forall int p, q; 0 <= p < q < \result.length; \result[p] <= \result[q]);
    static int[] merge(int[] a, int[] b) {
        int[] c = new int[a.length + b.length];
        int i = 0, j = 0, k = 0;
        while (i < a.length && j < b.length) {
            if (a[i] <= b[j]) c[k++] = a[i++];
            else c[k++] = b[j++];
        }
        while (i < a.length) c[k++] = a[i++];
        while (j < b.length) c[k++] = b[j++];
        return c;
    }

    //@ requires 0 <= n < heap.length;
    //@ requires (\forall int k; 0 < k < n; heap[(k - 1) / 2] <= heap[k]);
    //@ ensures (\forall int k; 0 < k <= n; heap[(k - 1) / 2] <= heap[k]);
    static void siftUp(int[] heap, int n) {
        int i = n;
        while (i > 0 && heap[(i - 1) / 2] > heap[i]) {
            int parent = (i - 1) / 2, moved = heap[i];
            heap[i] = heap[parent];
            heap[parent] = moved;
            i = parent;
        }
    }

    //@ requires (\forall int p, q; 0 <= p < q < a.length; a[p] <= a[q]);
    //@ ensures !\result ==> (\forall int p; 0 <= p < a.length; (\forall int q; p < q < a.length; a[p] + a[q] != sum));
    static boolean hasPair(int[] a, long sum) {
        int low = 0, high = a.length - 1;
        while (low < high) {
            long both = (long) a[low] + a[high];
            if (both == sum) return true;
            if (both < sum) low++;
            else high--;
        }
        return false;
    }

    //@ requires 0 <= n <= 100 && 0 <= m <= 100 && n <= a.length && m <= b.length;
    //@ ensures \result == (\sum int p; 0 <= p < n; (\sum int q; 0 <= q < m; a[p] == b[q] ? 1 : 0));
    static int matches(int[] a, int n, int[] b, int m) {
        int count = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < m; j++) {
                if (a[i] == b[j]) count++;
            }
        }
        return count;
    }
}
