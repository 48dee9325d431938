import java.util.List;

/** Refuted methods over many kinds of input, and of many kinds of obligation, for the replay on the JVM. */
class Counterexamples {
    private int secret;
    private static long total;
    static int limit;

    enum Suit { CLUBS, HEARTS }

    record Range(int from, long to, String label) {}

    static class Node {
        int value;
        /*@ nullable @*/ Node next;
    }

    static class Wide extends Node { int value; }

    static final class Fixed {
        private final int size;

        //@ ensures this.size >= 0; // FAILS postcondition refuted
        Fixed(int size) { this.size = size; }

        //@ ensures \result != 2; // FAILS postcondition refuted
        int badFinalField() { return size; }
    }

    static class Pair<T> {
        /*@ nullable @*/ T first;

        //@ ensures \result == other; // FAILS postcondition refuted
        /*@ nullable @*/ T badGeneric(T other) { return first; }
    }

    //@ requires a.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]); // FAILS postcondition refuted
    static void badAliases(int[] a, int[] b) { a[0] = ~a[0]; }

    //@ ensures (\forall int k; 0 <= k < a.length; a[k] == \old(a[k])); // FAILS postcondition refuted
    static void badClearsTheLast(int[] a) { if (a.length > 1) a[a.length - 1] = 0; }

    //@ requires n.next != null;
    //@ ensures n.next.next != n; // FAILS postcondition refuted
    static void badCycle(Node n) {}

    //@ requires true;
    static int badNull(/*@ nullable @*/ String s) { return s.length(); } // FAILS null refuted

    //@ requires s.length() == 4 && s.charAt(0) == '"' && s.charAt(1) == '\\' && s.charAt(2) == 'é';
    //@ ensures \result != '\n'; // FAILS postcondition refuted
    static char badOddString(String s) { return s.charAt(3); }

    //@ ensures \result; // FAILS postcondition refuted
    static boolean badEqualStrings(String s, String t) { return s == t || s.length() + 0L + t.length() > 0; }

    //@ ensures c != '\'' || d != '\u20ac'; // FAILS postcondition refuted
    static void badChars(char c, char d) {}

    //@ ensures \result < 5000000000L; // FAILS postcondition refuted
    static long badLong(long n) { return n; }

    //@ requires true;
    static long badLongOverflows(long n) { return -n; } // FAILS overflow refuted

    //@ ensures \result == b + s; // FAILS postcondition refuted
    static byte badNarrows(byte b, short s) { return (byte) (b + s); }

    //@ ensures \result == d; // FAILS postcondition refuted
    static double badNotANumber(double d, float f) { return d; }

    //@ requires a.length > 0;
    //@ ensures \result <= 1.0f; // FAILS postcondition refuted
    static float badFloats(float[] a) { return a[0]; }

    //@ ensures \result; // FAILS postcondition refuted
    static boolean badBoxes(Long n, Character c, Boolean b, Byte small, Double d) { return b || n > small || c == 'x'; }

    //@ requires a.intValue() == 1 && b.intValue() == 1;
    //@ ensures \result; // FAILS postcondition
    static boolean badEqualBoxes(Integer a, Integer b) { return a == b; }

    //@ ensures \result == Suit.CLUBS; // FAILS postcondition refuted
    static Suit badEnum(Suit suit) { return suit; }

    //@ ensures \result <= 0; // FAILS postcondition refuted
    static int badRecord(Range range) { return range.from(); }

    //@ ensures \result != 2; // FAILS postcondition refuted
    static int badList(List<Integer> list) { return list.size(); }

    //@ requires rows.length == 2 && rows[0] != null && rows[1] != null && rows[0].length > 0;
    static int badRagged(int[][] rows) { return rows[1][0]; } // FAILS index refuted

    //@ ensures secret == \old(secret); // FAILS postcondition refuted
    private void badPrivate(int n) { secret = n; }

    //@ ensures \result == limit; // FAILS postcondition refuted
    private static long badStatics() { return total; }

    //@ ensures limit == \old(limit); // FAILS postcondition refuted
    static void badOldStatic() { limit = 7; }

    //@ ensures \result == wide.value; // FAILS postcondition refuted
    static int badHiddenField(Wide wide) { return ((Node) wide).value; }

    //@ ensures !(node instanceof Wide); // FAILS postcondition refuted
    static void badSubclass(Node node) {}

    //@ ensures \result == result; // FAILS postcondition refuted
    static int badNames(int result, int args, int java, int receiver) { return args; }

    //@ ensures \result == (\sum int k; 0 <= k < java.length; java[k]); // FAILS postcondition refuted
    static int badVariadic(int... java) { return 0; }

    //@ requires true;
    static int[] badSize(int n) { return new int[n]; } // FAILS array-size refuted

    //@ requires true;
    static void badStore() { Object[] a = new String[1]; a[0] = new Object(); } // FAILS array-store

    static void badAssertion(int n) {
        //@ assert n < 3 || n > 3; // FAILS assertion refuted
    }

    //@ requires true;
    static void badIncrement(int n) { n++; } // FAILS overflow refuted

    //@ requires n < 10;
    static void badVariantBelowZero(int n) {
        //@ loop_invariant i <= 10;
        //@ decreases n - i; // FAILS variant-bounded refuted
        for (int i = 0; i < 2; i++) {}
    }

    static void badLastElement(int[] a) {
        int last = 0;
        //@ loop_invariant last == 0 || \count < a.length; // FAILS invariant-preserved refuted
        for (int x : a) last = x;
    }

    static void badDo(boolean again) {
        int n = 0;
        //@ loop_invariant n == 0; // FAILS invariant-preserved refuted
        do { n = 1; } while (again);
    }

    //@ assignable a.value;
    static void badFrame(Node a, Node b) { b.value = 1; } // FAILS frame refuted

    //@ assignable \nothing;
    static void badStaticFrame() { limit = 1; } // FAILS frame refuted

    //@ signals (IllegalStateException e) n > 0;
    static void badSignals(int n) { if (n >= 0) throw new IllegalStateException(); } // FAILS signals refuted

    //@ signals_only IllegalStateException;
    static void badChecked(int n) throws Exception { if (n == 1) throw new Exception(); } // FAILS signals refuted

    static class Named {
        String name = "";

        //@ requires true;
        void badStoresNull(/*@ nullable @*/ String s) { name = s; } // FAILS null refuted
    }

    //@ requires true;
    static void okTakes(Node node) {}

    //@ requires true;
    static void badPassesNull() { okTakes(null); } // FAILS precondition refuted

    //@ requires true;
    static void okAddsNull(List<String> list) { list.add(null); } // CAVEAT "accept null"

    //@ code_java_math
    //@ ensures \result == a + b; // FAILS postcondition refuted
    static int badWraps(int a, int b) { return a + b; }

    //@ requires a[0] > 0; // FAILS well-defined refuted
    static void badPreconditionReadsNothing(int[] a) {}

    //@ ensures \result / n == 0 || true; // FAILS well-defined refuted
    static int badClauseDivides(int n) { return 0; }

    static class Shelf {
        int base;

        class Slot {
            //@ ensures \result != 7; // FAILS postcondition refuted
            int badReadsItsEnclosingInstance() { return base; }
        }
    }
}
