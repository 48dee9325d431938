// An error stays at its place. Text that does not parse may hide anything, unless it is plainly one clause.
// UNWATCHED: it has errors
class BrokenClauses {
    //@ ensures \result > ; // ERROR
    //@ ensures \result == x;
    static int badSyntax(int x) { return x; }

    //@ ensures \result == y; // ERROR
    //@ ensures \result == x;
    static int badName(int x) { return x; }

    //@ ensures \result == 2;
    static int okCalls() { return badSyntax(1) + badName(1); }

    //@ ensures a value in the range of 0 to 9 // ERROR
    static int badProse() { return 0; }

    //@ requirs x > 0; // ERROR
    static void badMisspelt(int x) {}

    //@ ensures true;
    static void refusedMisspelt() { badMisspelt(1); }

    //@ ensures \result == 1;
    static /*@ homemade @*/ int badForeignWord() { return 1; } // ERROR

    //@ ensures \result == 1;
    static int okForeignWord() { return badForeignWord(); }

    //@ nulable // ERROR
    static Object badModifier() { return null; }

    //@ ensures true;
    static void refusedModifier() { badModifier(); }

    //@ requires x > 0;
    //@ ensures x > 0 alos // ERROR
    //@ requires x <= 0;
    static void badSwallowed(int x) {}

    //@ ensures true;
    static void refusedSwallowed() { badSwallowed(0); }
}

class BrokenInvariant {
    int size;
    /*@ invariant size >= ; @*/ BrokenInvariant() {} // FAILS class-invariant unsupported

    //@ ensures \result == size;
    int okRead() { return size; }
}

class BrokenHeir extends BrokenInvariant {
    /*@ ensures \duration(1) > 0; @*/ BrokenHeir() {} // FAILS unsupported

    //@ ensures \result == 1;
    int okOne() { return 1; }

    //@ ensures true;
    void refusedWrite() { size = 1; }
}
