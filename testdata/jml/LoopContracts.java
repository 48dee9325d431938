class LoopContracts {
    int f;

    //@ ensures (\forall int j; 0 <= j && j < a.length; a[j] == 0);
    //@ assignable a[*];
    void okFill(int[] a) {
        /*@ loop_contract normal_behavior
          @ requires 0 <= i && i <= a.length;
          @ ensures (\forall int j; \before(i) <= j && j < a.length; a[j] == 0);
          @ assignable a[i .. a.length - 1];
          @ decreases a.length - i;
          @*/
        for (int i = 0; i < a.length; i++) a[i] = 0;
    }

    //@ requires 0 <= n && n < 100;
    //@ ensures \result == 2 * n + 1;
    int okRestOfTheBlock(int n) {
        int s = 0;
        /*@ loop_contract normal_behavior
          @ requires 0 <= n && 0 <= s && s + 2 * n < 1000;
          @ ensures s == \before(s + 2 * n) + 1;
          @*/
        {
            while (n > 0) { n--; s += 2; }
            s++;
        }
        return s;
    }

    //@ ensures \result <==> (\exists int j; 0 <= j && j < a.length; a[j] == x);
    boolean okSearch(int[] a, int x) {
        /*@ loop_contract
          @ ensures (\forall int j; \before(\index) <= j && j < a.length; a[j] != x);
          @ returns \result && (\exists int j; 0 <= j && j < a.length; a[j] == x);
          @*/
        for (int v : a) if (v == x) return true;
        return false;
    }

    //@ ensures \result == (n > 5 ? 5 : n < 0 ? 0 : n);
    int okCasesAndLabels(int n) {
        int i = 0;
        out: {
            /*@ loop_contract break_behavior requires n > 5 && i <= 5; breaks (out) i == 5;
              @ also loop_contract normal_behavior requires n <= 5; ensures i == (\before(i) < n ? n : \before(i));
              @*/
            again: while (i < n) {
                if (i == 5) break out;
                try { continue again; } finally { i++; }
            }
        }
        return i;
    }

    void badInitially(int i) {
        //@ loop_contract requires i >= 0; // FAILS invariant-initial refuted
        while (i > 0) i--;
    }

    void badPreserved() {
        //@ loop_contract requires i < 2; // FAILS invariant-preserved refuted
        for (int i = 0; i < 2; i++) { }
    }

    void badAtTheExit(int i) {
        //@ loop_contract ensures i == 0; // FAILS postcondition refuted
        while (i > 0) i--;
    }

    void badInduction(int i) {
        //@ loop_contract ensures i == \before(i); // FAILS postcondition refuted
        do { if (i <= 0) break; i--; } while (true);
    }

    int badInductionOfAJump(int i) {
        //@ loop_contract returns \result == \before(i); // FAILS postcondition refuted
        while (true) { if (i <= 0) return i; i--; }
    }

    void badVariant(int i) {
        //@ loop_contract decreases i; // FAILS variant-decreases refuted
        while (0 < i && i < 3) i++;
    }

    void badFrame(int i) {
        //@ loop_contract assignable \nothing;
        while (i > 0) f = i--; // FAILS frame refuted
    }

    //@ requires a.length == 2;
    void badFrameGrows(int[] a) {
        //@ loop_contract requires 0 <= i;
        //@ assignable a[i]; // FAILS frame
        for (int i = 0; i < a.length; i++) a[i] = 0;
    }

    //@ ensures \result == 0; // FAILS postcondition unproved
    int badOnlyTheContractIsKnown() {
        int i = 2;
        //@ loop_contract ensures i <= 0;
        while (i > 0) i--;
        return i;
    }
}
