import java.util.*;

/** Correct code near the checks on overrides, construction and termination, which must not get in its way. */
class Everyday {
    static class Counter implements Comparable<Counter> {
        int count; //@ invariant 0 <= count <= 100;

        public String toString() { return "count " + count; }

        public int compareTo(Counter other) { return Integer.compare(count, other.count); }

        //@ requires count < 100;
        void okPrintAfterWrite() { count++; System.out.println(this); System.out.println("now " + this); }

        //@ normal_behavior requires true;
        static int okCompareAsInterface(Comparable<Counter> a, Counter b) { return a.compareTo(b); }

        //@ normal_behavior requires true;
        static void okPrintAny(Object any) { System.out.println("got " + any); }
    }

    static class Chain {
        class Link {
            int value;

            //@ ensures this.value == value;
            /*@ pure @*/ Link(int value) { this.value = value; }
        }

        Link first, last;

        //@ ensures first.value == 1 && last.value == 2;
        Chain() { first = new Link(1); last = new Link(2); }
    }

    static class Pile<T> {
        Object[] items = new Object[8];
        int size; //@ invariant 0 <= size <= items.length && \typeof(items) == \type(Object[]);

        //@ requires size < items.length;
        void okPush(T item) { items[size++] = item; System.out.println(item); }
    }

    enum Coin {
        ONE(1), FIVE(5);

        final int worth;

        //@ requires worth > 0;
        Coin(int worth) { this.worth = worth; }
    }

    int limit;

    //@ diverges false;
    void okCountsToField() { for (int i = 0; i < limit; i++) {} }

    //@ diverges false;
    static /*@ code_java_math @*/ void okCountsWrapping(int[] a) { for (int i = 0; i < a.length; i++) Math.abs(a.length); }

    //@ requires 0 <= n <= 1000;
    //@ ensures \result == 2 * n;
    static /*@ pure code_java_math @*/ int twice(int n) { return n == 0 ? 0 : 2 + twice(n - 1); }

    //@ ensures \result == twice(3);
    static int okWrappingRecursion() { return 6; }

    //@ ensures \result.length() >= 4;
    static String okSpellsBoolean(boolean b) { return "" + b + "done"; }

    static void okNestedAnnotation() {
        //@ ghost int g = 1; //@ assert g == 1; // a plain comment
    }

    //@ ensures \result == 1;
    static int okTwoKeys() {
        Map<String, Integer> m = new HashMap<>();
        m.put("a", 1);
        m.put("b", 2);
        return m.get("a");
    }

    //@ ensures \result;
    static boolean okLongs(Set<Long> s, long x) { s.add(x); return s.contains(x); }

    //@ ensures \result == 1;
    static int openKeysMayBeEqual(Map<String, Integer> m, String a, String b) { m.put(a, 1); m.put(b, 2); return m.get(a); }

    //@ requires true;
    static void okReplacesValues(Map<Integer, Integer> m) { for (Integer k : m.keySet()) m.put(k, 0); }

    //@ ensures \result < 0;
    static int okEnumOrder() { return Coin.ONE.compareTo(Coin.FIVE); }
}
