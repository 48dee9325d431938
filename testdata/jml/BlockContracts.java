class BlockContracts {
    int f, g;
    final int fixed;

    //@ ensures fixed == 3;
    BlockContracts() {
        //@ ensures fixed == 3;
        { fixed = 3; }
    }

    //@ requires x > -100;
    //@ ensures \result >= 0;
    int okBefore(int x) {
        //@ ensures x >= 0 && (x == \before(x) || x == -\before(x));
        //@ assignable \nothing;
        label: {
            if (x >= 0) break label;
            x = -x;
        }
        return x;
    }

    void badPrecondition(int x) {
        //@ requires x > 0; // FAILS precondition refuted
        { f = x; }
    }

    void badPostcondition(int x) {
        //@ ensures x == \before(x); // FAILS postcondition refuted
        { x = 1; }
    }

    //@ ensures \result == 1; // FAILS postcondition unproved
    int badOnlyTheContractIsKnown(int x) {
        //@ ensures x > 0;
        { x = 1; }
        return x;
    }

    //@ ensures g == \old(g) && f == 1;
    void okFrame() {
        //@ assignable f; ensures f == 1;
        { f = 1; }
    }

    void badFrame() {
        //@ assignable f;
        { g = 1; } // FAILS frame refuted
    }

    //@ assignable f;
    void badFrameOfTheMethod() {
        //@ assignable f, g;
        { g = 1; } // FAILS frame refuted
    }

    //@ ensures \result == (x < 0 ? -1 : x == 0 ? 0 : 1);
    int okJumps(int x) {
        int sign = 0;
        out: {
            /*@ break_behavior requires x < 0; breaks (out) sign == -1;
              @ also return_behavior requires x == 0; returns \result == 0;
              @ also normal_behavior requires x > 0; ensures sign == 0;
              @*/
            {
                if (x == 0) return 0;
                if (x < 0) { sign = -1; break out; }
            }
            sign++;
        }
        return sign;
    }

    void badNoCaseApplies(int x) {
        //@ requires x < 0; also requires x > 0; // FAILS precondition refuted
        { f = x; }
    }

    int badReturns(int x) {
        //@ returns \result > 0; // FAILS postcondition refuted
        { if (x <= 0) return x; }
        return 1;
    }

    int badBehavior(int x) {
        //@ normal_behavior ensures true; // FAILS postcondition refuted
        { if (x <= 0) return x; }
        return 1;
    }

    //@ ensures \result == 1; // FAILS postcondition refuted
    int badJumpWithoutClause(int x) {
        //@ ensures true;
        { if (x <= 0) return 0; }
        return 1;
    }

    void badBreaks(int x) {
        out: {
            //@ breaks (out) x > 0; // FAILS postcondition refuted
            { if (x >= 0) break out; }
        }
    }

    //@ ensures \result >= 0;
    int okContinues(int[] a) {
        int last = 0;
        //@ maintaining last >= 0;
        for (int v : a) {
            //@ continues () v < 0; breaks () v == 0; ensures v > 0;
            { if (v < 0) continue; if (v == 0) break; }
            last = v;
        }
        return last;
    }

    void badContinues(int[] a) {
        for (int v : a) {
            //@ continues () v < 0; // FAILS postcondition refuted
            { if (v <= 0) continue; }
        }
    }

    //@ ensures \result == (d == 0 ? 0 : 1);
    int okSignals(int d) {
        try {
            //@ ensures d != 0; signals_only ArithmeticException; signals (ArithmeticException e) d == 0;
            { f = 7 / d; }
        } catch (ArithmeticException e) {
            return 0;
        }
        return 1;
    }

    void badSignals(int d) {
        //@ signals (IllegalStateException e) d > 0;
        { if (d >= 0) throw new IllegalStateException(); } // FAILS signals refuted
    }

    void badSignalsOnly(int d) {
        //@ signals_only IllegalArgumentException;
        { if (d >= 0) throw new IllegalStateException(); } // FAILS signals refuted
    }

    void badDiverges(int n) {
        //@ diverges false;
        {
            //@ maintaining true;
            while (n != 0) n /= 2; // FAILS variant-decreases
        }
    }

    //@ requires n >= 0; measured_by n;
    void badMeasure(int n) {
        //@ measured_by n + 1; // FAILS variant-decreases
        { if (n > 0) badMeasure(n - 1); }
    }

    //@ requires 0 <= x && x < 100;
    //@ ensures \result == x + 2;
    int okRefining(int x) {
        int y = x + 1;
        //@ refining normal_behavior old int was = y; ensures y == \old(y) + 1 && y == was + 1 && z == \pre(x);
        //@ begin
        int z = x;
        y++;
        //@ end
        //@ assert z == x;
        return y;
    }

    void badRefining(int x) {
        x = 0;
        //@ refining ensures x == \old(x); // FAILS postcondition refuted
        x++;
    }

    //@ ensures \result == 0; // FAILS postcondition refuted
    int badDeclaredInside() {
        //@ refining ensures true;
        int z = 1;
        return z;
    }

    //@ ensures \result == 0; // FAILS postcondition refuted
    int badYield(int x) {
        return switch (x) {
            case 0 -> 0;
            default -> {
                //@ ensures true;
                { yield 1; }
            }
        };
    }

    //@ requires n >= 0;
    //@ ensures \result == n;
    int okOnALoopWithItsInvariant(int n) {
        int i = 0;
        //@ refining ensures i == n;
        //@ maintaining 0 <= i && i <= n;
        //@ decreases n - i;
        while (i < n) i++;
        return i;
    }

    //@ ensures \fresh(\result) && \result.length == 2;
    int[] okFresh() {
        int[] a = null;
        //@ ensures \fresh(a) && a.length == 2; assignable \nothing;
        { a = new int[2]; }
        return a;
    }

    void badFresh() {
        int[] a = new int[1];
        //@ refining ensures \fresh(a); // FAILS postcondition refuted
        f = 0;
    }
}
