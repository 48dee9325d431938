// A variable is kept at a loop's head only if no way back to the head passes a write to it.
class GoingRound {
    //@ ensures \result == 0 || \result == 1;
    static int okReturns(int n) {
        int v = 0;
        //@ maintaining true;
        while (n > 0) {
            if (n == 5) { v++; return v; }
            n--;
        }
        return v;
    }

    //@ ensures \result == 0 || \result == 1;
    static int okLeavesBoth(int n) {
        int v = 0;
        //@ maintaining true;
        outer: while (n > 0) {
            switch (n) { case 3: v++; break outer; default: n--; }
        }
        return v;
    }

    //@ ensures \result == 0;
    static int badBreaksOnlySwitch(int n) {
        int v = 0;
        //@ maintaining true;
        while (n > 0) {
            switch (n--) { case 1: v = 1; break; default: }
        }
        return v;
    }

    //@ ensures \result == 0;
    static int badBreaksOnlyInner(int n) {
        int v = 0;
        //@ maintaining true;
        while (n > 0) {
            n--;
            while (true) { v = 1; break; }
        }
        return v;
    }

    //@ ensures \result == 0;
    static int badBreaksOnlyBlock(int n) {
        int v = 0;
        //@ maintaining true;
        while (n > 0) {
            n--;
            block: { v = 1; break block; }
        }
        return v;
    }

    //@ ensures \result == 0;
    static int badFinallyContinues(int n) {
        int v = 0;
        //@ maintaining true;
        while (n > 0) {
            n--;
            try { v = 1; break; } finally { continue; }
        }
        return v;
    }

    //@ ensures \result == 0;
    static int badCaught(int n) {
        int v = 0;
        //@ maintaining true;
        while (n > 0) {
            n--;
            try { v = 1; throw new IllegalStateException(); } catch (IllegalStateException e) { }
        }
        return v;
    }

    //@ ensures \result == 0;
    static int badContinuesOuter(int n) {
        int v = 0;
        //@ maintaining true;
        outer: while (n > 0) {
            n--;
            for (;;) { v = 1; if (n >= 0) continue outer; return 0; }
        }
        return v;
    }

    //@ requires a.length > 0 && a[0] == 7;
    //@ ensures \result ==> a[0] == 7;
    static boolean okHeap(int[] a, int n) {
        //@ maintaining true;
        for (; n > 0; n--) if (n == 4) { a[0] = 0; return false; }
        return true;
    }
}
