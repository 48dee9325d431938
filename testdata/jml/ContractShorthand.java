// Named clauses, `else`, forall clauses, redundant cases and examples.
public class ContractShorthand {
    //@ normal_behavior usual:
    //@   requires positive: n > 0 else IllegalArgumentException;
    //@   ensures same: \result == n;
    static int okChecked(int n) {
        if (n <= 0) throw new IllegalArgumentException();
        return n;
    }

    //@ requires n > 0 else IllegalArgumentException;
    static int badUnchecked(int n) { return n; }

    //@ forall int k;
    //@ requires 0 <= k < a.length;
    //@ old int before = a[k];
    //@ assignable a[0];
    //@ ensures k > 0 ==> a[k] == before;
    //@ ensures a[0] == 0;
    static void okClearFirst(int[] a) { a[0] = 0; }

    //@ forall int k;
    //@ requires 0 <= k < a.length;
    //@ ensures a[k] == 0;
    static void badClearAll(int[] a) { a[0] = 0; }

    //@ requires a.length > 0;
    static void okCall(int[] a) {
        //@ assert (\exists int k; 0 <= k < a.length; a[k] == a[0]);
        okClearFirst(a);
    }

    //@ requires a.length == 0;
    static void openEmpty(int[] a) { okClearFirst(a); }

    //@ ensures \result >= a && \result >= b && (\result == a || \result == b);
    //@ ensures_redundantly \result >= a;
    //@ implies_that
    //@   requires a == b;
    //@   ensures \result == a;
    //@ for_example public normal_example
    //@   requires a == 1 && b == 2;
    //@   ensures \result == 2;
    //@ also example
    //@   requires \not_specified;
    static int okMax(int a, int b) { return a < b ? b : a; }

    //@ ensures \result >= a && \result >= b;
    //@ for_example
    //@   requires a == 1 && b == 2;
    //@   ensures \result == 1;
    static int badExample(int a, int b) { return a < b ? b : a; }
}
