// FLAGS --dialect=key
public class Aggregates {
    //@ ensures (\sum int i, j; 0 <= i && i < j && j < a.length; a[i] * a[i] > 0 ? 1 : 0) >= 0;
    static void okPairs(int[] a) { }

    //@ ensures \result == (\num_of int i, j; 0 <= i && i < j && j < a.length; a[i] > a[j]);
    static int badInversions(int[] a) { return 0; }

    //@ requires a.length >= 2;
    //@ ensures \result <= (\max int i, j; 0 <= i && i < j && j < a.length; a[j] - a[i]);
    static int okGain(int[] a) { return a[1] - a[0]; }

    //@ requires a.length >= 2;
    //@ ensures \result == (\min int i, j; 0 <= i && i < j && j < a.length; a[j] - a[i]);
    static int badGain(int[] a) { return a[1] - a[0]; }

    //@ ensures (\sum int k; \contains(\seq(x), k); k) == x;
    static void okSumOfMembers(int x) { }

    //@ ensures (\sum int k; \contains(\seq(x, y), k); k) == x + y;
    static void badCountsMemberTwice(int x, int y) { }

    //@ ensures (\num_of int k; \set.of(x, y).contains(k); true) == 2;
    static void badSizeOfSet(int x, int y) { }

    //@ ensures (\max \bigint k; \contains(\seq(x, y), k); k) >= y;
    static void okGreatestMember(int x, int y) { }

    //@ ensures (\num_of String s; words.contains(s); s.length() > 1) >= 0;
    static void okOverObjects(java.util.List<String> words) { }

    //@ ensures (\max \bigint k; k > 0; k) > 0;
    static void refusedEndless() { }
}
