// FLAGS --timeout 2
// UNWATCHED: one of its annotations does not return.
// Where the receiver's class is known, a call has that class's contract.
import java.util.*;

public class OwnContract {
    interface Counter {
        //@ ensures \result >= 0;
        /*@ pure @*/ int count();

        //@ requires count() < 100; ensures count() == \old(count()) + 1;
        void okStep();

        //@ ensures count() == 0;
        void badReset();
    }

    static class Tally implements Counter {
        int n;
        //@ invariant n >= 0;

        //@ ensures n == 0;
        Tally() { }

        //@ also ensures \result == n;
        public int count() { return n; }

        public void okStep() { n++; }

        public void badReset() { n = 1; }
    }

    //@ requires t.n == 3; ensures t.n == 4;
    static void okCallerSeesField(Tally t) { t.okStep(); }

    //@ requires t.n == 100;
    static void badCallerOverLimit(Tally t) { t.okStep(); }

    //@ ensures \result == 1;
    static int okMadeHere() { Counter c = new Tally(); c.okStep(); return c.count(); }

    //@ ensures \result == 0;
    static int badReassigned(Counter other) { Counter c = new Tally(); c = other; return c.count(); }

    //@ requires c.count() == 2; ensures \result == 2;
    static /*@ pure @*/ int take(Counter c) { return c.count(); }

    //@ requires t.n == 2; ensures \result == 2;
    static int okAsArgument(Tally t) { return take(t); }

    //@ requires t.count() == 2; ensures \result.count() == 2;
    static Counter okWidened(Tally t) { return t; }

    static class Base {
        //@ ensures \result >= 0;
        /*@ pure @*/ int size() { return 0; }

        //@ ensures \result == size();
        /*@ pure @*/ int length() { return size(); }
    }

    static class Three extends Base {
        //@ also ensures \result == 3;
        int size() { return 3; }

        //@ ensures \result == 3;
        int okThroughSuper() { return super.length(); }

        //@ ensures \result == 3;
        int badSuperItself() { return super.size(); }
    }

    //@ ensures \result == 3;
    static int okInheritedDefinition(Three t) { return t.length(); }

    //@ ensures \result == 3;
    static int badAnyBase(Base b) { return b.length(); }

    static class Left {
        /*@ pure @*/ int p() { return 0; }

        //@ ensures \result == p();
        /*@ pure @*/ int q() { return p(); }
    }

    static class Right extends Left {
        //@ also ensures \result == q() + 1;
        int p() { while (true) { } }
    }

    //@ ensures \result >= 0;
    static int badDefinitionsInACircle(Right r, int x) { /*@ assert r.p() + r.q() > 0 || true; @*/ return x; }

    static final class Point {
        final int x;

        //@ ensures this.x == x;
        /*@ pure @*/ Point(int x) { this.x = x; }

        //@ also ensures \result == (o instanceof Point && ((Point) o).x == x);
        public boolean equals(/*@ nullable @*/ Object o) { return o instanceof Point && ((Point) o).x == x; }
    }

    //@ ensures \result;
    static boolean okEqualPoints() { return Objects.equals(new Point(1), new Point(1)); }

    //@ ensures \result;
    static boolean badOtherPoints() { return Objects.equals(new Point(1), new Point(2)); }

    //@ ensures \result;
    static boolean okReflexive(Object o) { return o.equals(o); }

    //@ ensures \result;
    static boolean badSymmetric(Object a, Object b) { return a.equals(b) == b.equals(a); }

    //@ ensures l.contains(p);
    static void okContains(List<Point> l, Point p) { l.add(p); }
}
