// FLAGS --dialect=key
// UNWATCHED: javac reads no stub.
public class KeYStubs {
    static class Stub {
        int size;

        //@ invariant 0 <= size;
        //@ accessible $inv : this.*;

        //@ ensures size == 1; assignable \nothing;
        Stub(int unused);
    }

    //@ ensures \result == 1;
    static int okStub() { return new Stub(0).size; }

    //@ ensures \result == 2;
    static int openStub() { return new Stub(0).size; }
}
