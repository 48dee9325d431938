class Segments {
    //@ requires 0 <= from <= to <= a.length;
    //@ ensures (\forall int k; from <= k < to; a[k] == v);
    //@ ensures (\forall int k; to <= k < a.length; a[k] == \old(a[k]));
    static void fill(int[] a, int from, int to, int v) {
        for (int i = from; i < to; i++) a[i] = v;
    }

    //@ requires a.length > 0;
    //@ ensures (\forall int k; 0 <= k < a.length; \result <= a[k]);
    //@ ensures (\exists int k; 0 <= k < a.length; \result == a[k]);
    static int minimum(int[] a) {
        int least = a[0];
        for (int v : a) {
            if (v < least) least = v;
        }
        return least;
    }

    //@ ensures \result == (\num_of int k; 0 <= k < s.length(); s.charAt(k) == ' ');
    static int blanks(String s) {
        int count = 0;
        for (int i = 0; i < s.length(); i++) {
            if (s.charAt(i) == ' ') count++;
        }
        return count;
    }

    //@ ensures \result <==> (\forall int p, q; 0 <= p < q < a.length; a[p] != a[q]);
    static boolean distinct(int[] a) {
        for (int i = 0; i < a.length; i++) {
            for (int j = i + 1; j < a.length; j++) {
                if (a[i] == a[j]) return false;
            }
        }
        return true;
    }

    //@ ensures (\forall int k; 0 <= k < a.length; a[k] == \old(a[a.length - 1 - k]));
    static void reverse(int[] a) {
        for (int low = 0, high = a.length - 1; low < high; low++, high--) {
            int kept = a[low];
            a[low] = a[high];
            a[high] = kept;
        }
    }
}
