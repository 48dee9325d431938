// An informal description has the reading that says least, and a proof that should show it has a caveat.
public class Descriptions {
    //@ requires (* it's "small *) ==> n < 10;
    //@ ensures \result < 10;
    static int badPremise(int n) { return n; }

    //@ ensures \result == (* n is prime *);
    //@ ensures n == 2 ==> \result;
    static boolean okPrime(int n) { return n == 2; } // CAVEAT "informal"

    //@ ensures \result;
    static boolean badCaller() { return okPrime(4); }

    /*@ requires (* a description may
      @    go on *) && n > 0;
      @ ensures \result > 0;
      @*/
    static int okLong(int n) { return n; }

    //@ ensures \result > 0;
    static int okUse() { return okLong(1); } // CAVEAT "informal"
}
