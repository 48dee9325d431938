// Purity is inferred only if no override writes, nor anything that one calls.
// UNWATCHED: it has errors
class ImpureOverride {
    int count;

    int get() { return count; }

    int indirect() { return get(); }

    //@ ensures get() == get(); // ERROR "is not `pure`"
    void badDirect() {}

    //@ ensures indirect() == indirect(); // ERROR "is not `pure`"
    void badIndirect() {}
}

class Counting extends ImpureOverride {
    @Override int get() { return count++; }
}
