// Assignments that no value shows, and a \real as an element.
// UNWATCHED: the evaluator does not see a write to a field of the library
class UnseenAssignments {
    int x;

    //@ model two_state boolean untouched() { return \not_assigned(x); }

    //@ ensures untouched();
    void refusedTwoState() { x = 1; }

    //@ ensures \only_assigned(\nothing);
    static void badLibraryField(java.io.StreamTokenizer tokens) { tokens.ttype = 1; }

    //@ ensures \seq_singleton((\real) 1 / 2).length == 1;
    static void okRealElement() {}
}
