// An invariant that cannot be read is owed by those who write, and is left out by the rest.
// UNWATCHED: the evaluator cannot read it either
class UnreadInvariant {
    int size;
    //@ invariant size >= 0;
    /*@ invariant \duration(size) > 0; @*/ UnreadInvariant() {} // FAILS class-invariant unsupported

    //@ ensures \result >= 0;
    int okRead() { return size; }

    //@ ensures size == 1;
    void refusedWrite() { size = 1; }

    //@ ensures \result > 0; // FAILS postcondition unproved "leaves out"
    int needsIt() { return size; }

    //@ ensures \result == x;
    static int okElsewhere(int x) { return x; }
}

class UnreadInvariantUser {
    //@ ensures \result >= 0;
    static int okUse(UnreadInvariant u) { return u.okRead(); }

    //@ ensures true;
    static void refusedWrite(UnreadInvariant[] all) { if (all.length > 0 && all[0] != null) all[0].size = 2; }
}

// One that type-checks is owed by those who write what it reads, with or without annotations.
class UntranslatedInvariant {
    int even, other;
    /*@ invariant (\real) even % 2 == 0; @*/ UntranslatedInvariant() {} // FAILS class-invariant unsupported

    void okWriteOther() { other = 1; }
}

class UnannotatedWriter {
    static void refusedUntranslated(UntranslatedInvariant u) { u.even = 1; }

    static void refusedUnread(UnreadInvariant u) { u.size = 1; }
}
