// FLAGS --dialect=key
// UNWATCHED: the evaluator has OpenJML's meaning of `non_null`
class Elements {
    /*@ normal_behavior
      @ requires cube.length > 0 && cube[0].length > 0 && cube[0][0].length > 0;
      @*/
    static int okDeep(String[][][] cube) { return cube[0][0][0].length(); }

    //@ requires names != null && names.length > 0;
    static int badNullable(/*@ nullable @*/ String[] names) { return names[0].length(); }

    //@ requires names.length > 0;
    static int okTakes(String[] names) { return names[0].length(); }

    //@ ensures true;
    static int okPasses() { return okTakes(new String[] {"a"}); }

    //@ ensures true;
    static int badPasses() { return okTakes(new String[1]); } // FAILS precondition refuted "\nonnullelements(names)"

    //@ requires names.length > 0;
    static int badAfterWrite(String[] names) { names[0] = null; return names[0].length(); }

    //@ ensures \result.length == 2;
    static int[][] okMakes() { return new int[2][3]; }

    //@ ensures true;
    static int[][] badMakes() { return new int[2][]; }

    //@ ensures true;
    static /*@ nullable @*/ int[][] okMakesNullable() { return new int[2][]; }

    //@ ensures true;
    static int okUsesResult() { return okMakes()[1].length; }
}

class Shelf {
    private final Object[] items;

    //@ requires true;
    Shelf(Object first) { items = new Object[] {first}; }

    //@ requires 0 <= i && i < items.length;
    Object okGet(int i) { return items[i]; }
}

class EmptyShelf {
    Object[] items; /*@ requires true; @*/ EmptyShelf() { items = new Object[1]; } // FAILS class-invariant refuted
}

class Table {
    static final String[] NAMES = {"a", "b"};

    //@ requires NAMES.length > 0;
    static int okFirst() { return NAMES[0].length(); }
}

class Unfilled { static String[] names = new String[1]; } // FAILS class-invariant

interface Sink<T> {
    //@ requires true;
    int take(T all);
}

class ArraySink implements Sink<String[]> {
    // A caller that sees only `T` proves nothing of the elements.
    public int take(String[] all) { return all.length > 0 ? all[0].length() : 0; } // FAILS null
}
