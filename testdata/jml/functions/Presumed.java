// A pure method that is not shown to be a function is taken to be one, unless it is seen to vary.
import java.util.*;

public class Presumed {
    static /*@ pure @*/ boolean has(BitSet set, int n) { return set.get(3); } // CAVEAT "not to throw"

    //@ ensures \result == has(set, n);
    static boolean okAgrees(BitSet set, int n) { return has(set, n); } // CAVEAT "to give equal results"

    //@ requires has(set, n); ensures has(set, n);
    static void openChanged(BitSet set, int n) { set.clear(); }

    static /*@ pure @*/ int today() { return java.time.LocalDate.now().getYear(); }

    //@ ensures today() == today();
    static void refusedCalendar() { }

    static final class Node { int key; }

    //@ ensures \result == 1;
    //@ ensures (\exists Node n; n.key == 7);
    static /*@ pure skipesc @*/ int make() { new Node().key = 7; return 1; }

    //@ ensures \result == make();
    static int okOtherPromises() { return 1; }

    //@ requires make() == 1; ensures (\exists Node n; n.key == 7);
    static void openPromiseOfNewObjects() { }
}
