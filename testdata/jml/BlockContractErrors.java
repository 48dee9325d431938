class BlockContractErrors {
    void badNoStatement() {
        //@ ensures true; // ERROR "directly before a statement"
    }

    void badNoLoop(int x) {
        //@ loop_contract ensures true; // ERROR "a block that starts with one"
        { x = 1; }
    }

    void badBefore(int x) {
        //@ assert \before(x) == x; // ERROR "only in the contract of a block"
    }

    int badResult(int x) {
        //@ ensures \result == 1; // ERROR "`\result` can stand only"
        { x = 1; }
        return x;
    }

    void badBegin(int x) {
        //@ begin // ERROR "has no `end`"
        x = 1;
    }

    void badEnd(int x) {
        x = 1;
        //@ end // ERROR "has no `begin`"
    }
}
