class Counted {
    //@ requires 0 <= n && n <= 1000;
    //@ ensures \result == 2 * n;
    static int twice(int n) {
        int sum = 0;
        //@ loop_invariant 0 <= i && i <= n && i == \count && sum == 2 * \count;
        //@ decreases n - i;
        for (int i = 0; i < n; i++) {
            //@ assert sum == 2 * \count;
            sum += 2;
        }
        return sum;
    }

    //@ ensures (\forall int k; 0 <= k && k < a.length; a[k] <= \result);
    static int largest(int[] a) {
        int most = 0;
        /*@ loop_invariant (\forall int k; 0 <= k && k < \count; a[k] <= most);
          @ decreases a.length - \count;
          @*/
        scan:
        for (int v : a) {
            if (v <= most) continue scan;
            most = v;
        }
        return most;
    }

    //@ requires 0 < n;
    //@ ensures \result == n;
    static int ghostly(int n) {
        int i = 0;
        /*@ ghost int left = n;
          @ loop_invariant 0 <= i && i < n && left == n - i;
          @ decreases left;
          @*/
        do {
            i++;
            //@ set left = left - 1;
        } while (i < n);
        return i;
    }

    //@ ensures \result == -1 || a[\result] == wanted;
    static int find(int[] a, int wanted) {
        int at = -1;
        if (a.length > 0)
            //@ loop_invariant 0 <= i && at == -1;
            for (int i = 0; i < a.length; i++)
                if (a[i] == wanted) { at = i; break; }
        return at;
    }

    //@ ensures true;
    static int withoutInvariant(int[] a) {
        int last = 0;
        for (int v : a) last = v;
        return last;
    }

    //@ ensures \result == 6;
    static int byUnwinding() {
        int sum = 0;
        for (int v : new int[] {1, 2, 3}) sum += v;
        return sum;
    }
}
