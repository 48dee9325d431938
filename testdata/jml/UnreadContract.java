// A clause that cannot be read costs a caller only what it needs of it.
// UNWATCHED: the evaluator cannot read them either
class UnreadContract {
    static int shared;

    //@ ensures \duration(x) > 0;
    //@ ensures \result == x;
    //@ assignable \nothing;
    static int refusedPromise(int x) { return x; }

    //@ ensures \result == 1;
    static int okCallsPromise() { return refusedPromise(1); }

    //@ requires \duration(x) > 0;
    //@ ensures \result > 0;
    static int refusedDemand(int x) { return x; }

    //@ ensures true;
    static void refusedCallsDemand() { refusedDemand(1); }

    //@ requires x > 0;
    //@ ensures \result > 0;
    //@ also
    //@ requires \duration(x) > 0;
    //@ ensures \result == x;
    static int refusedCases(int x) { return x; }

    //@ ensures \result > 0;
    static int okFirstCase() { return refusedCases(1); }

    //@ ensures \result == 1; // FAILS postcondition unproved
    static int needsSecondCase() { return refusedCases(1); }

    //@ assignable \duration(shared);
    static void refusedFrame() {}

    //@ ensures shared == \old(shared); // FAILS postcondition unproved "leaves out"
    static void needsFrame() { refusedFrame(); }

    //@ old long d = \duration(x);
    //@ ensures d == 1 && d == 2;
    static void refusedOld(int x) {}

    //@ ensures false; // FAILS postcondition
    static void needsOld() { refusedOld(1); }

    //@ ensures \duration(x) > 0; // FAILS unsupported unsupported
    //@ ensures \result > x; // FAILS postcondition refuted
    static int othersGetVerdicts(int x) { return x; }

    static void assumed(int x) {
        //@ assume \duration(x) > 0; // FAILS unsupported unsupported
        //@ assert x > 0; // FAILS assertion unproved
    }

    static void ghost(int x) {
        //@ ghost long g = 0;
        //@ set g = \duration(x); // FAILS unsupported unsupported
        //@ assert g == 0; // FAILS assertion unproved
    }

    static void loop(int n) {
        int i = 0;
        //@ maintaining \duration(i) > 0; // FAILS unsupported unsupported
        //@ maintaining i > 0; // FAILS invariant-initial refuted
        while (i < n) i++;
    }
}
