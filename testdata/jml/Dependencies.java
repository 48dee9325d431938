// FLAGS --dialect=key
// UNWATCHED: a dependency contract speaks of two states that no run need reach
// Dependency contracts are proved for each implementation, and let a client keep what it knows across a write.
class Dependencies {
    interface Box {
        //@ instance model \locset footprint;
        //@ instance model int content;
        //@ accessible footprint : footprint;
        //@ accessible content : footprint;
        //@ accessible \inv : footprint;

        //@ accessible footprint;
        //@ ensures \result == content;
        /*@ pure @*/ int get();

        //@ accessible footprint;
        /*@ pure @*/ int twice();

        //@ assignable footprint;
        //@ ensures content == v && \new_elems_fresh(footprint);
        void set(int v);
    }

    static final class Plain implements Box {
        int value;
        //@ represents footprint = value;
        //@ represents content = value;

        public int get() { return value; }
        public int twice() { return get() + get(); }
        public void set(int v) { value = v; }
    }

    int count;

    //@ requires \invariant_for(a) && \invariant_for(b) && \disjoint(a.footprint, b.footprint);
    //@ ensures b.content == \old(b.content) && b.twice() == \old(b.twice()) && a.content == 2;
    static void okApart(Box a, Box b) { a.set(1); a.set(2); }

    //@ requires \invariant_for(a) && \invariant_for(b);
    //@ ensures b.content == \old(b.content);
    static void openShared(Box a, Box b) { a.set(1); }

    //@ requires \invariant_for(b) && \disjoint(b.footprint, this.*) && n >= 0;
    //@ ensures \result == \old(b.content);
    int okLoop(Box b, int n) {
        //@ loop_invariant 0 <= i;
        //@ assignable count;
        for (int i = 0; i < n; i++) count++;
        return b.get();
    }

    //@ requires \invariant_for(b);
    //@ ensures b.content == \old(b.content);
    void openWrite(Box b) { count++; }

    //@ requires \invariant_for(b);
    //@ ensures b.content == \old(b.content);
    static void okFresh(Box b) { new Dependencies().count = 3; }

    static final class Leaky {
        int listed, unlisted;
        //@ model int sum;
        //@ represents sum = listed + unlisted;
        //@ accessible sum : listed; // FAILS frame

        //@ accessible listed;
        //@ model int badTotal() { return listed + unlisted; }

        //@ accessible listed, unlisted;
        /*@ pure @*/ int okBoth() { return listed + unlisted; }

        //@ accessible listed;
        /*@ pure @*/ int badCall() { return okBoth(); }
    }

    static final class Node {
        /*@ nullable @*/ Node next;
        int value;
        //@ ghost int length;
        //@ ghost \locset repr;
        //@ invariant \subset(this.*, repr) && value > 0 && length > 0;
        //@ invariant next != null ==> \subset(next.repr, repr) && next.length < length && next.\inv;
        //@ accessible \inv : repr \measured_by length;

        //@ ensures true;
        Node() {
            value = 1;
            //@ set length = 1;
            //@ set repr = \all_fields(this);
        }
    }

    //@ requires n.\inv && \disjoint(n.repr, this.*);
    //@ ensures n.\inv;
    void okRecursive(Node n) { count = 0; }

    static final class Circle {
        /*@ nullable @*/ Circle next;
        int value = 1;
        //@ invariant value > 0 && (next != null ==> next.\inv);
        //@ accessible \inv : this.*; // FAILS frame
    }
}
