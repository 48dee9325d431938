// FLAGS --dialect=key
public class Sequences {
    //@ ensures \seq(0) != \seq(null) && \seq(0) != \seq(false) && \seq(0) != \seq(\seq_empty);
    //@ ensures (boolean) \seq(1, true)[1] && ((\seq) \seq(\seq(7))[0])[0] == 7;
    //@ ensures \seq(\seq(1) + \seq(2, 3)) == \seq(\seq(1, 2) + \seq(3));
    //@ ensures (String) \seq(s)[0] == s && \seq(s)[0] instanceof String && !(\seq(1)[0] instanceof String);
    static void okKinds(String s) { }

    //@ ensures \seq(x) == \seq(x == 1);
    static void badKinds(int x) { }

    //@ ensures \seq_reverse(\seq(x, 1) + \seq_sub(\seq(2, 3), 0, 1))[0 .. 2] == \seq_upd(\seq(2, 2), 1, x);
    static void badLiteral(int x) { }

    //@ ensures \dl_array2seq(\result) == \seq_reverse(\array2seq(a));
    //@ ensures \dl_array2seq(\result) == (\seq_def int k; 0; a.length; a[a.length - 1 - k]);
    static int[] okReversed(int[] a) {
        int[] b = new int[a.length];
        //@ loop_invariant 0 <= i && i <= a.length && (\forall int k; 0 <= k && k < i; b[k] == a[a.length - 1 - k]);
        //@ assignable b[*];
        //@ decreases a.length - i;
        for (int i = 0; i < a.length; i++) b[i] = a[a.length - 1 - i];
        return b;
    }

    //@ ensures (\seq_def int k; 0; a.length; a[k]) == \old(\dl_array2seq(a));
    static void badChangesArray(int[] a) { if (a.length > 1) a[1] = 0; }

    //@ ensures (\forall \seq s; s.length == 1; s == \seq(s[0]));
    static void okQuantified() { }

    //@ ensures \result == (\bsum int k; 0; a.length; a[k]);
    static int okValues(int[] a) {
        int sum = 0;
        //@ loop_invariant \values == \dl_array2seq(a)[0 .. \count];
        //@ loop_invariant sum == (\bsum int k; 0; \values.length; a[k]);
        for (int x : a) sum += x;
        return sum;
    }

    static void badValues(int[] a) {
        //@ loop_invariant !\contains(\values, 1);
        for (int x : a) { }
    }

    //@ ensures \dl_myOwnFunction(1) == 1;
    static void refusedUserFunction() { }
}
