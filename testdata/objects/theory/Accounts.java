import java.util.*;

/** Who writes, owes: objects that are met in branches, loops, arrays and collections. */
class Accounts {
    static class Base { int tag; }

    static class Positive extends Base {
        int n = 1; //@ invariant n > 0;

        //@ requires 0 < by < 100 && n < 1000;
        //@ assignable n;
        //@ ensures n == \old(n) + by;
        void okAdd(int by) { n += by; }

        //@ assignable n;
        void okReset() { n = 1; }

        //@ ensures \result > 0;
        /*@ pure @*/ int okGet() { return n; }

        //@ assignable n;
        /*@ helper @*/ void okZero() { n = 0; }

        class View {
            //@ ensures \result > 0;
            int okOfOuter() { return n; }

            void badBreaksOuter() { n = 0; }
        }
    }

    //@ requires x instanceof Positive;
    static void badInTheOtherBranch(Base x, boolean c) {
        if (c) {
            Positive p = (Positive) x;
            p.n = 2;
        } else {
            ((Positive) x).n = -1;
        }
    }

    //@ requires \nonnullelements(all);
    static void okEachMended(Positive[] all) {
        //@ maintaining 0 <= i;
        for (int i = 0; i < all.length; i++) {
            all[i].n = 0;
            all[i].n = 5;
        }
    }

    //@ requires \nonnullelements(all);
    static void badEachBroken(Positive[] all) {
        //@ maintaining true;
        for (Positive p : all) p.n--;
    }

    //@ requires \nonnullelements(all) && all.length == 3;
    static void okUnwound(Positive[] all) {
        for (int i = 0; i < 3; i++) {
            Positive p = all[i];
            if (p.n < 9) p.n++;
        }
    }

    //@ requires \nonnullelements(all);
    static void badLeftByBreak(Positive[] all) {
        //@ maintaining true;
        for (Positive p : all) {
            p.n = 0;
            if (p.tag > 0) break;
            p.n = 1;
        }
    }

    //@ requires k > 0;
    static void badReadInALaterIteration(Positive p, int k) {
        //@ maintaining 0 <= i;
        for (int i = 0; i < k; i++) {
            assert p.n > 0;
            p.n = 0;
        }
        p.n = 1;
    }

    //@ requires k > 0;
    static void badCalledInALaterIteration(Positive p, int k) {
        //@ maintaining 0 <= i;
        for (int i = 0; i < k; i++) {
            p.okGet();
            p.n = 0;
        }
        p.n = 1;
    }

    //@ ensures p.n > 0;
    static void okCallsInALoop(Positive p, int k) {
        //@ maintaining true;
        for (int i = 0; i < k; i++) p.okReset();
    }

    //@ ensures \result > 0;
    static int badMetAgainWhileOpen(Positive p, Positive[] all) {
        p.n = 0;
        int seen = all.length > 0 && all[0] != null ? all[0].n : 1;
        p.n = 1;
        return seen;
    }

    static void badThroughHelper(Positive p) { p.okZero(); }

    //@ requires true;
    static void okThroughHelper(Positive p) { p.okZero(); p.n = 1; }

    static void badWithoutAnnotation(Positive p) { p.n = 0; }

    //@ requires true;
    static void badThrowsWhileOpen(Positive p, boolean c) {
        p.n = 0;
        if (c) throw new IllegalStateException();
        p.n = 1;
    }

    static class Numbered {
        static int next;
        final int id; //@ invariant id < next;

        //@ requires next < 1000;
        Numbered() { id = next++; }

        //@ requires next < 1000;
        static void okSkips() { next++; }

        static void badStartsAgain() { next = 0; }
    }

    static class Twin implements Cloneable {
        int n = 1; //@ invariant n > 0;

        Object badCopiedWhileOpen() throws CloneNotSupportedException {
            n = 0;
            try { return super.clone(); } finally { n = 1; }
        }
    }
}
