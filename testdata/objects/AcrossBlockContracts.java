class AcrossBlockContracts {
    int n;
    //@ invariant n >= 0; // FAILS class-invariant

    void okRestoredInside() {
        //@ ensures n == 1;
        { n = -1; n = 1; }
    }

    void okRestoredAfter() {
        //@ ensures true;
        { n = -1; }
        n = 0;
    }

    void badBrokenInside() {
        //@ ensures true;
        { n = -1; }
    }

    static void badMetInside(AcrossBlockContracts[] all) {
        //@ ensures true;
        { if (all.length > 0 && all[0] != null) all[0].n = -1; }
    }

    static void badLeftByAJump(AcrossBlockContracts[] all) {
        //@ ensures true;
        { if (all.length > 0 && all[0] != null) { all[0].n = -1; return; } }
    }

    static AcrossBlockContracts badDeclaredInside() {
        //@ refining ensures made != null;
        AcrossBlockContracts made = new AcrossBlockContracts();
        made.n = -1;
        return made;
    }

    void badBrokenInALoop(int i) {
        //@ loop_contract ensures true;
        while (i > 0) n = --i - 1;
    }

    void badBrokenAfterALoop(int i) {
        //@ loop_contract ensures true;
        { while (i > 0) i--; n = -1; }
    }
}
