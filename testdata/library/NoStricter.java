import java.util.*;

/** What the JDK allows, the contracts allow. A failure is told without their ghost fields. */
class NoStricter {
    //@ ensures \result == 4;
    static int okAppendsNull() { return new StringBuilder().append((String) null).length(); }

    //@ ensures \result == "a";
    static Object okWidens() {
        String[] from = {"a"};
        CharSequence[] to = new CharSequence[1];
        System.arraycopy(from, 0, to, 0, 1);
        return to[0];
    }

    //@ requires from.length > 0;
    static void badNarrows(Object[] from) { System.arraycopy(from, 0, new String[1], 0, 1); } // FAILS precondition

    //@ ensures \result == 1;
    static int okCatchesFill(int[] a) {
        try { Arrays.fill(a, 1, 0, 7); } catch (IllegalArgumentException e) { return 1; }
        return 0;
    }

    //@ ensures \result == 1;
    static int okCatchesNull() {
        try { "a".concat(null); } catch (NullPointerException e) { return 1; }
        return 0;
    }

    //@ requires true;
    static void okCatchesModification(ArrayList<String> list) {
        Iterator<String> it = list.iterator();
        list.add("a");
        try { it.next(); } catch (ConcurrentModificationException | NoSuchElementException e) { return; }
    }

    //@ requires true;
    static void okCatchesModificationInLoop(ArrayList<String> list) {
        try {
            //@ loop_invariant true;
            for (String s : list) list.add("a");
        } catch (ConcurrentModificationException e) { return; }
    }

    //@ ensures \result < a.length;
    static int okSearchesUnsorted(int[] a) { return Arrays.binarySearch(a, 1); }

    //@ requires true;
    static void badIndex(List<String> list) { list.get(0); } // FAILS precondition "index < list.size()"

    //@ requires true;
    static char badChar(String text) { return text.charAt(0); } // FAILS precondition "index < text.length()"

    //@ requires true;
    static void badNext(List<String> list) { Iterator<String> it = list.iterator(); it.next(); } // FAILS precondition "it.hasNext()"
}
