// FLAGS --nullable-by-default
// UNWATCHED: the evaluator takes parameters to be non-null
class NullableByDefault {
    String name;

    //@ ensures name == null;
    NullableByDefault() {}

    //@ ensures \result == null;
    static String okResult() { return null; }

    //@ ensures true;
    static int badParameter(int[] a) { return a.length; }

    //@ ensures \result >= 0;
    static int okDeclared(/*@ non_null @*/ int[] a) { return a.length; }

    //@ requires s != null;
    static int okLibraryResult(String s) { return s.trim().length() * 0; }

    enum Side { LEFT, RIGHT }

    //@ ensures \result != null;
    static Side okConstant() { return Side.LEFT; }

    //@ ensures \result == 2;
    static int okValues() { return Side.values().length; }
}

/*@ non_null_by_default @*/ class Strict {
    //@ ensures \result >= 0;
    static int okOwnDefault(int[] a) { return a.length; }
}
