// A query that makes only the exceptions that it throws gives no new objects.
class ThrowingQuery {
    /*@ spec_public @*/ Object item = new Object();

    //@ requires at == 0;
    /*@ pure @*/ Object get(int at) {
        if (at != 0) throw new IndexOutOfBoundsException();
        return item;
    }

    //@ ensures get(0) == \old(get(0));
    void okKeep() {}

    //@ ensures get(0) == \old(get(0));
    void badReplace() { item = new Object(); }
}
