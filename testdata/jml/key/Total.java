// FLAGS --dialect=key
// In KeY's dialect an annotation needs no guards. What Java could not evaluate is some unknown value.
class Total {
    int f;

    //@ ensures a[i] == \old(a[i]) && a[-1] == a[-1];
    static void okElement(int[] a, int i) {}

    //@ requires o.f == 3;
    //@ ensures o.f == 3;
    static void okField(/*@ nullable @*/ Total o) {}

    //@ requires y == 0;
    //@ ensures x / y == x / 0 && x % y == x % 0;
    static void okDivision(int x, int y) {}

    //@ ensures y > 0 && x >= 0 ==> x % y < y;
    static void okDefinedDivision(int x, int y) {}

    //@ ensures (Total) o == (Total) o;
    static void okCast(Object o) {}

    //@ ensures x / 0 == 0; // FAILS postcondition unproved
    static void badQuotient(int x) {}

    //@ ensures x % 0 == x; // FAILS postcondition unproved
    static void badRemainder(int x) {}

    //@ requires y == 0;
    //@ ensures x / y == -(-x / y); // FAILS postcondition unproved
    static void badSign(int x, int y) {}

    //@ ensures \result[1] == 0; // FAILS postcondition unproved
    static int[] badBeyondNew() { return new int[1]; }

    //@ ensures \result[0] == 0 && \result[1] == 0;
    static int[] okWithinNew() { return new int[2]; }

    //@ ensures a[-1] == 7; // FAILS postcondition unproved
    static void badMadeUp(int[] a) {}

    //@ requires o == null;
    //@ ensures o.f == 7; // FAILS postcondition unproved
    static void badOfNull(/*@ nullable @*/ Total o) {}

    //@ requires !(o instanceof Total);
    //@ ensures (Total) o == null; // FAILS postcondition unproved
    static void badFailedCast(Object o) {}

    //@ requires a.length == 1;
    //@ ensures a[0] == 7; // FAILS postcondition refuted
    static void badDefined(int[] a) {}

    //@ requires a[5] == 1;
    static void okNeeds(int[] a) {}

    //@ ensures true;
    static void badCallsBeyond() { okNeeds(new int[1]); } // FAILS precondition unproved

    //@ requires x > 0;
    //@ ensures \result == x;
    static /*@ pure @*/ int okPositive(int x) { return x > 0 ? x : 7; }

    //@ ensures okPositive(x) == okPositive(x) && (x > 0 ==> okPositive(x) == x);
    static void okCall(int x) {}

    //@ ensures okPositive(-1) == -1; // FAILS postcondition unproved
    static void badOutsidePrecondition() {}

    //@ ensures true;
    static int badCode(int[] a) { return a[0]; } // FAILS index refuted
}
