// \not_assigned and \only_assigned are about assignments, not values.
public class AssignedLocations {
    int low, high;
    static int total;

    //@ ensures \not_assigned(low);
    void badSameValue() { low = low; }

    //@ ensures !up ==> \not_assigned(high);
    //@ ensures up ==> \only_assigned(high);
    void okOne(boolean up) { if (up) high = 1; else low = 1; }

    //@ ensures \result == \old(low);
    int okCaller() { okOne(true); return low; }

    //@ ensures \result == \old(low);
    int badCaller() { okOne(false); return low; }

    //@ ensures \only_assigned(high);
    void badOnly() { high = 1; low = 2; }

    //@ ensures \only_assigned(high);
    void openStatic() { total = total; }

    //@ assignable low;
    //@ ensures low == \old(low);
    void okTouch() { low = low; }

    //@ ensures \not_assigned(high);
    void okOutsideFrame() { okTouch(); }

    //@ ensures \not_assigned(low);
    void badInsideFrame() { okTouch(); }

    //@ ensures \only_assigned(low);
    void openAnything(Runnable r) { r.run(); }

    //@ requires a.length > 0;
    //@ ensures \not_assigned(a[0]) && \only_assigned(a[*]);
    static void okRest(int[] a) {
        //@ maintaining 1 <= i <= a.length && \not_assigned(a[0]) && \only_assigned(a[*]);
        for (int i = 1; i < a.length; i++) a[i] = 0;
    }

    //@ requires a.length > 1;
    //@ ensures \not_assigned(a[1 .. 2]);
    static void badElement(int[] a) { a[1] = a[1]; }

    //@ ensures \not_assigned(n);
    static void refusedLocal(int n) { n = 1; }
}
