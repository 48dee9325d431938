// The last clause of a specification has no `;`. OpenJML warns and inserts one.
public class MissingSemicolon {
    //@ requires x < 100;
    //@ ensures \result > x // WARNS missing-semicolon
    static int okNext(int x) { return x + 1; }

    /*@ requires x > 0 // WARNS missing-semicolon
      @*/
    static int okShare(int x) { return 100 / x; }

    //@ ensures \result > x // WARNS missing-semicolon
    static int badNext(int x) { return x; }
}
