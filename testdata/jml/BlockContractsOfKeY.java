// FLAGS --dialect=key
// UNWATCHED: the JVM's evaluator reads `\old` as OpenJML does, and checks free clauses
class BlockContractsOfKeY {
    int f, g;

    //@ ensures \result == x + 2;
    int okOldIsTheEntry(int x) {
        x++;
        //@ ensures x == \old(x) + 2;
        { x++; }
        return x;
    }

    //@ ensures f == 2;
    void okFree() { // CAVEAT "requires_free"
        //@ requires_free f == 1; ensures f == 2;
        { f++; }
    }

    //@ ensures \result == a.length;
    int okValues(int[] a) {
        int n = 0;
        //@ loop_contract ensures n - \before(n) == a.length - \before(\values).length;
        for (int v : a) n++;
        return n;
    }

    void badValues(int[] a) {
        //@ loop_contract ensures \before(\values) == \values; // FAILS postcondition
        for (int v : a) { }
    }

    void badFreeFrame() {
        //@ assignable \nothing; assignable_free f;
        { f = 1; g = 1; } // FAILS frame
    }

    //@ ensures g == \old(g); // FAILS postcondition
    void badComputedFrame() {
        //@ assignable \set_union(\singleton(f), \singleton(g));
        { g = 1; }
    }
}
