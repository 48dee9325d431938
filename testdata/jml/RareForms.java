//@ refines "RareForms.jml";
//@ model import java.util.Objects;
//@ model import static java.lang.Math.max;
public class RareForms {
    //@ public model \datagroup counters;
    //@ public model JMLDataGroup rest;
    int hits; //@ in counters;
    int misses; //@ in rest;
    /*@ \readonly nullable @*/ Object seen;
    /*@ rep @*/ int[] cells = new int[1];

    //@ assignable counters;
    void okHit() { hits = 1; }

    //@ assignable counters;
    void badHit() { misses = 1; }

    //@ model static pure <T> T same(T value) { return value; }

    //@ ensures Objects.equals(\result, same(s)) && max(1, 2) == \lbl(TWO, 2);
    static String okSame(String s) { return s; }

    //@ ensures \result != same(s);
    static String badSame(String s) { return s; }

    //@ ensures \result == hits;
    //@ @Pure
    int badAnnotated() { misses = 0; return hits; }

    //@ ensures \result == ((non_null Object) seen);
    //@ @Nullable
    Object badCast() { return seen; }

    //@ requires seen != null;
    Object okCast() { return (/*@ non_null @*/ Object) seen; }

    //@ ensures \is_initialized(RareForms);
    static void okOwnClass() {}

    //@ ensures \is_initialized(Thread);
    static void okOtherClass() {} // CAVEAT "initialised"

    static void okHalt(int n) { // CAVEAT "halt"
        if (n > 0) {
            //@ halt;
        }
        //@ assert n <= 0;
    }

    static void badBeforeHalt(int n) {
        //@ assert n <= 0;
        //@ halt;
    }

    //@ requires n > 0;
    static void okChoose(int n) {
        //@ ghost int k = (\choose int i; 0 <= i < n; i == n - 1);
        //@ assert k == n - 1;
    }

    static void openChoose() {
        //@ assert (\choose int i; 1 <= i <= 2) == 1;
    }

    static void openNothingToChoose(int n) {
        //@ ghost int k = (\choose int i; 0 <= i < n);
    }
}
