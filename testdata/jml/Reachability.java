// Paths along a field.
public class Reachability {
    /*@ nullable @*/ Reachability next;
    int data;

    //@ requires 0 <= k && k <= n && \reach(next, this, last, n);
    //@ ensures \reach(next, this, \result, k) && \reach(next, this, \result);
    //@ ensures \subset(\result.data, \reachLocs(next, this));
    Reachability okWalk(Reachability last, int k, int n) {
        Reachability node = this;
        //@ maintaining 0 <= i && i <= k && \reach(next, this, node, i);
        for (int i = 0; i < k; i++) node = node.next;
        return node;
    }

    //@ requires \reach(next, this, last, n) && last.next == null && n < 100;
    //@ ensures \reach(next, this, \result, n + 1) && \result.next == null;
    Reachability okAppend(Reachability last, int n) {
        Reachability node = new Reachability();
        last.next = node;
        return node;
    }

    //@ requires \reach(next, this, last, 1) && last != this;
    //@ ensures \reach(next, this, last, 1); // FAILS
    void badCut(Reachability last) { next = null; }

    //@ ensures \reach(next, this, other); // FAILS
    void openUnrelated(Reachability other) {}

    //@ requires next != null;
    //@ assignable \reachLocs(next, this);
    void okWrite() { data = next.data = 1; }

    //@ requires next != null;
    //@ assignable \reachLocs(next, this, 1);
    void badWrite() { data = 1; } // FAILS frame
}
