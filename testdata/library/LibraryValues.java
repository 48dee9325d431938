import java.util.Arrays;
import java.util.Objects;

/** The contracts of Math, the boxes, strings, arrays, printing and exceptions. */
class LibraryValues {
    //@ requires low <= high;
    //@ ensures low <= \result <= high;
    static int okClamp(int n, int low, int high) { return Math.max(low, Math.min(n, high)); }

    //@ ensures \result >= 0; // FAILS postcondition
    static int badAbsCanBeNegative(int n) { return Math.abs(n); }

    //@ ensures \result == a + b || \result == 0;
    static int okOverflowIsCaught(int a, int b) {
        try { return Math.addExact(a, b); } catch (ArithmeticException e) { return 0; }
    }

    //@ requires true;
    static int badOverflowIsNotCaught(int a, int b) { return Math.addExact(a, b); } // FAILS precondition

    //@ ensures \result;
    static boolean okBoxesAreEqual(int n) { return Integer.valueOf(n).equals(n); }

    //@ ensures \result; // FAILS postcondition
    static boolean badBoxesOfTwoTypes(int n) { return Long.valueOf(n).equals(n); }

    //@ requires c < 128;
    //@ ensures -1 <= \result <= 9;
    static int okDigit(char c) { return Character.isDigit(c) ? c - '0' : -1; }

    //@ normal_behavior requires true;
    static int badParsingThrows(String s) { return Integer.parseInt(s); }

    //@ ensures \result.length() <= s.length();
    static String okFirstWord(String s) {
        int blank = s.indexOf(' ');
        return blank < 0 ? s : s.substring(0, blank);
    }

    //@ requires true;
    static String badBlankMayBeMissing(String s) { return s.substring(0, s.indexOf(' ')); } // FAILS precondition

    //@ ensures \result.length() == s.length();
    //@ ensures (\forall int k; 0 <= k < s.length(); \result.charAt(k) == s.charAt(s.length() - 1 - k));
    static String okReverse(String s) {
        StringBuilder out = new StringBuilder();
        //@ loop_invariant 0 <= i <= s.length() && out.length() == i;
        //@ loop_invariant (\forall int k; 0 <= k < i; out.charAt(k) == s.charAt(s.length() - 1 - k));
        for (int i = 0; i < s.length(); i++) out.append(s.charAt(s.length() - 1 - i));
        return out.toString();
    }

    //@ ensures \result; // FAILS postcondition
    static boolean badLengthChanges(StringBuilder b) {
        CharSequence text = b;
        int before = text.length();
        b.append('x');
        return text.length() == before;
    }

    //@ ensures \result; // FAILS postcondition
    static boolean badSubstringsAreObjects(String s) { return s.isEmpty() || s.substring(1) == s.substring(1); }

    //@ requires a.length > 0;
    //@ ensures a[0] <= a[a.length - 1];
    static void okSort(int[] a) { Arrays.sort(a); }

    //@ ensures \result < 0 ==> (\forall int k; 0 <= k < a.length; a[k] != 0); // FAILS postcondition
    static int badSearchesUnsorted(int[] a) { return Arrays.binarySearch(a, 0); }

    //@ requires a.length < 1000;
    //@ ensures \result[a.length] == 0 && (\forall int k; 0 <= k < a.length; \result[k] == a[k]);
    static int[] okGrow(int[] a) { return Arrays.copyOf(a, a.length + 1); }

    //@ requires a.length > 0;
    //@ ensures (\forall int k; 0 <= k < a.length - 1; a[k] == \old(a[k + 1]));
    static void okShift(int[] a) { System.arraycopy(a, 1, a, 0, a.length - 1); }

    //@ requires true;
    static void badCopiesTooMuch(int[] a) { System.arraycopy(a, 1, a, 0, a.length); } // FAILS precondition

    //@ normal_behavior assignable \nothing;
    static void okPrint(int[] a) { System.out.println("a = " + Arrays.toString(a)); }

    //@ ensures \result == s;
    //@ signals_only NullPointerException;
    static String okRequireNonNull(/*@ nullable @*/ String s) { return Objects.requireNonNull(s); }

    //@ ensures \result == (0 <= i < s.length());
    static boolean okCatchesTheSupertype(String s, int i) {
        try { s.charAt(i); return true; } catch (IndexOutOfBoundsException e) { return false; }
    }
}
