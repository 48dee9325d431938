// An annotation calls an overridable getter that lacks `pure`. OpenJML warns and goes on.
public class NonPureCall {
    public int size;

    //@ ensures 0 <= i && i < size ==> \result;
    //@ ensures \result ==> 0 <= i && i < size;
    public boolean okInside(int i) { return 0 <= i && i < size; }

    //@ requires okInside(i); // WARNS missing-pure
    //@ ensures \result > 0;
    public int okRemaining(int i) { return size - i; }

    //@ requires okInside(i); // WARNS missing-pure
    //@ ensures \result > 1;
    public int badRemaining(int i) { return size - i; }

    //@ requires size < 100;
    //@ ensures \result >= 0;
    public int okGuarded(int i) {
        //@ assert okInside(i) || !okInside(i); // WARNS missing-pure
        return okInside(i) ? okRemaining(i) : 0;
    }
}
