// UNWATCHED: the JVM's evaluator has no value for a relation or an endless representation
// A representation goes by the object's class, and one that contradicts itself says nothing.
class Representations {
    static class Endless {
        //@ model int size;
        //@ represents size = size + 1;
        //@ model int none;
        //@ represents none \such_that false;
        //@ model int some;
        //@ represents some \such_that some > 3;

        //@ requires size != none;
        //@ ensures \result == 0;
        int openAnything() { return 27; }

        //@ ensures some > 2;
        void okRelation() {}

        //@ ensures some > 4;
        void openRelation() {}
    }

    static class Shape {
        //@ model int corners;
        //@ represents corners = 0;

        //@ ensures \result == corners;
        /*@ pure @*/ int okCorners() { return 0; }

        //@ ensures \result == corners;
        /*@ pure @*/ int badInherited() { return 0; }

        //@ model int sides() { return 1; }
    }

    static final class Square extends Shape {
        //@ represents corners = 4;
        //@ model int sides() { return 4; }

        int okCorners() { return 4; }
    }

    //@ requires s instanceof Square;
    //@ ensures s.sides() == 4 && s.corners == 4;
    static void okByClass(Shape s) {}

    //@ ensures s.sides() == 1;
    static void openByClass(Shape s) {}

    //@ ensures \result;
    //@ static model two_state boolean openUnchanged(int[] a) { return a.length == 0 || a[0] == \old(a[0]); }

    //@ static model two_state boolean grew(int[] a) { return a.length == 0 || a[0] > \old(a[0]); }

    //@ requires a.length > 0 && a[0] < 9;
    //@ ensures grew(a);
    static void okGrow(int[] a) { a[0]++; }

    //@ requires a.length > 0;
    //@ ensures grew(a);
    static void badGrow(int[] a) { a[0] = 0; }

    //@ measured_by n;
    //@ requires n >= 0;
    //@ static model no_state boolean even(\bigint n) { return n == 0 || odd(n - 1); }

    //@ measured_by n;
    //@ requires n >= 0;
    //@ static model no_state boolean odd(\bigint n) { return n != 0 && even(n - 1); }

    //@ requires n > 0 && n < 99 && even(n);
    //@ ensures odd(\result);
    static int okNext(int n) { return n + 1; }

    //@ requires n > 0 && n < 99 && even(n);
    //@ ensures even(\result);
    static int badNext(int n) { return n + 1; }
}
