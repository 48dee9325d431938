// FLAGS --dialect=key
// UNWATCHED: the evaluator has no model methods of two states, no free invariants and no dependency contracts
// A function depends on all that its body reads, and `accessible` covers it, also where no field or element is named.
class HiddenReads {
    static class Cell {
        int x;
        //@ invariant_free x == 0;
    }

    static class Shape {
        //@ helper model boolean full(nullable Object[] a) { return \nonnullelements(a); }
        //@ helper model boolean free(Cell c) { return \invariant_free_for(c); }
        //@ helper model boolean made(\map m) { return \domain_implies_created(m); }
        //@ helper two_state model boolean isNew(Object o) { return \fresh(o); }
        //@ helper model int age() { return 0; }
    }

    static class Other extends Shape {
        //@ helper model boolean full(nullable Object[] a) { return false; }
        //@ helper model boolean free(Cell c) { return false; }
        //@ helper model boolean made(\map m) { return false; }
        //@ helper two_state model boolean isNew(Object o) { return \fresh(o); }
        //@ helper two_state model int age() { return 1; }
    }

    //@ requires a != null && a.length == 1;
    //@ ensures s.full(a) == \old(s.full(a));
    static void openElements(Shape s, /*@ nullable @*/ Object[] a) { a[0] = null; }

    //@ ensures s.free(c) == \old(s.free(c));
    static void openFreeInvariant(Shape s, Cell c) { c.x++; }

    static void openCreated(Shape s) {
        Object o = new Object();
        //@ ghost \map m = \map_singleton(o, 1);
        //@ assert s.made(m) == \old(s.made(m));
    }

    //@ ensures !s.isNew(o);
    //@ assignable \nothing;
    static void okNotNew(Shape s, Object o) { }

    //@ ensures !s.isNew(\result);
    static Object openNew(Shape s) {
        Object o = new Object();
        okNotNew(s, o);
        return o;
    }

    //@ ensures s.age() >= 0;
    static void refusedTwoStatesInAnOverride(Shape s) { }

    //@ accessible \nothing;
    static int[] badClone(int[] a) { return a.clone(); }

    //@ accessible a[*];
    static int[] okClone(int[] a) { return a.clone(); }

    //@ accessible \nothing;
    static String refusedText(StringBuilder b) { return "" + b; }

    //@ accessible \nothing;
    static void refusedLoop(java.util.ArrayList<String> list) { for (String s : list) return; }
}
