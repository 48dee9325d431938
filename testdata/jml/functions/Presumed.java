// A pure method that is not shown to be a function is taken to be one, unless it is seen to vary.
import java.util.*;

public class Presumed {
    static /*@ pure @*/ boolean has(BitSet set, int n) { return set.get(3); } // CAVEAT "not to throw"

    //@ ensures \result == has(set, n);
    static boolean okAgrees(BitSet set, int n) { return has(set, n); } // CAVEAT "to give equal results"

    //@ requires has(set, n); ensures has(set, n);
    static void openChanged(BitSet set, int n) { set.clear(); }

    static /*@ pure @*/ int width(int[] points) { return new String(points, 0, 1).length(); }

    //@ requires points.length > 0 && width(points) == 1; ensures width(points) == 1;
    static void openReadByConstructor(int[] points) { points[0] = 0x10000; }

    static /*@ pure @*/ int today() { return java.time.LocalDate.now().getYear(); }

    //@ ensures today() == today();
    static void refusedCalendar() { }

    static final class Node { int key; }

    static /*@ pure nullable @*/ Node find(HashMap<Integer, Node> all, int key) { int k = key; return all.get(k); }

    //@ ensures find(all, key) == find(all, key);
    static void okOnlyBoxesAreNew(HashMap<Integer, Node> all, int key) { }

    static /*@ pure @*/ Node node() { Node n = new Node(); return n; }

    //@ ensures node() == node();
    static void refusedNewNodes() { }

    //@ ensures \result == 1;
    //@ ensures (\exists Node n; n.key == 7);
    static /*@ pure skipesc @*/ int make() { new Node().key = 7; return 1; }

    //@ ensures \result == make();
    static int okOtherPromises() { return 1; }

    //@ requires make() == 1; ensures (\exists Node n; n.key == 7);
    static void openPromiseOfNewObjects() { }
}
