// FLAGS --dialect=key --int=java
// UNWATCHED: the evaluator checks `_free` clauses
class Free {
    static int count, other;

    //@ requires_free x > 0;
    //@ ensures \result > 0;
    static int okRequires(int x) { return x; } // CAVEAT "`requires_free` of `Free.okRequires`"

    //@ ensures \result > 0;
    static int okNotAsked(int x) { return okRequires(x); } // CAVEAT "`requires_free`"

    //@ ensures_free \result == 1;
    static int okEnsures() { return 2; }

    //@ ensures \result == 1;
    static int okPromised() { return okEnsures(); } // CAVEAT "`ensures_free`"

    //@ ensures_free \result == 1;
    //@ ensures \result == 1;
    static int badNoHelpToItself() { return 2; }

    //@ assignable_free count;
    static void okFrame() { count++; other++; }

    //@ ensures other == \old(other);
    static void okFramed() { okFrame(); } // CAVEAT "`assignable_free`"

    //@ assignable count;
    //@ assignable_free other;
    static void badCheckedFrame() { other++; }

    //@ ensures \result >= 5;
    static int okLoop(int n) { // CAVEAT "`loop_invariant_free`"
        int s = 0;
        //@ loop_invariant_free s >= 5;
        for (int i = 0; i < n; i++) s--;
        return s;
    }

    //@ ensures true;
    static void badLoop(int n) {
        int s = 0;
        //@ loop_invariant_free s >= 5;
        //@ loop_invariant s >= 4;
        for (int i = 0; i < n; i++) s++;
    }

    //@ ensures other == \old(other);
    static void okLoopFrame(int n) { // CAVEAT "`assignable_free` of a loop"
        //@ loop_invariant true;
        //@ assignable_free count;
        for (int i = 0; i < n; i++) other++;
    }
}

class Gauge {
    int level;
    //@ invariant_free level >= 0;

    //@ ensures \result >= 0;
    int okAssumed() { return level; } // CAVEAT "`invariant_free` of Gauge"

    //@ ensures true;
    void okNotOwed() { level = -1; } // CAVEAT

    //@ requires \invariant_free_for(g);
    //@ ensures \result >= 0;
    static int okWritten(Gauge g) { return g.level; }

    //@ ensures \invariant_free_for(g);
    static void badWritten(Gauge g) { g.level = -1; }
}
