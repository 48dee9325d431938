import java.util.Arrays;

class Permutations {
    /*@ ensures (\forall int v; (\num_of int k; 0 <= k < a.length; a[k] == v)
      @     == \old((\num_of int k; 0 <= k < a.length; a[k] == v))); @*/
    static void okInsertLast(int[] a) {
        if (a.length == 0) return;
        int j = a.length - 1, x = a[j];
        /*@ loop_invariant 0 <= j < a.length;
          @ loop_invariant (\forall int v; (\num_of int k; 0 <= k < a.length; (k == j ? x : a[k]) == v)
          @     == \old((\num_of int k; 0 <= k < a.length; a[k] == v))); @*/
        while (j > 0 && a[j - 1] > x) { a[j] = a[j - 1]; j--; }
        a[j] = x;
    }

    //@ ensures (\num_of int k; 0 <= k < a.length; a[k] == 0) == \old((\num_of int k; 0 <= k < a.length; a[k] == 0));
    static void okZeros(int[] a) { Arrays.sort(a); }

    /*@ ensures (\num_of int k; 0 <= k < a.length; \result[k] == c)
      @     == (\num_of int k; 0 <= k < a.length; a[k] == c); @*/
    static int[] okSortedCopy(int[] a, int c) { int[] b = a.clone(); Arrays.sort(b); return b; }

    //@ requires a.length == 2;
    //@ ensures (\num_of int k; 0 <= k < a.length; a[k] == 0) == \old((\num_of int k; 0 <= k < a.length; a[k] == 0));
    static void badZeros(int[] a) { a[0] = a[1]; a[1] = a[0]; }

    //@ requires (\forall int k; 0 <= k < a.length; 0 <= a[k] < 10);
    //@ ensures \result.length == 10;
    //@ ensures (\forall int v; 0 <= v < 10; \result[v] == (\num_of int k; 0 <= k < a.length; a[k] == v));
    static int[] okHistogram(int[] a) {
        int[] h = new int[10];
        //@ loop_invariant 0 <= i <= a.length;
        //@ loop_invariant (\forall int v; 0 <= v < 10; h[v] == (\num_of int k; 0 <= k < i; a[k] == v));
        for (int i = 0; i < a.length; i++) h[a[i]]++;
        return h;
    }

    //@ requires 0 <= j < a.length; ensures (\num_of int k; 0 <= k < a.length; a[k] == \result) > 0;
    static int okOccurs(int[] a, int j) { return a[j]; }

    //@ requires 0 <= j < a.length; ensures (\num_of int k; 0 <= k < j; a[k] == \result) > 0;
    static int badOccurs(int[] a, int j) { return a[j]; }
}
