import java.util.*;
import java.util.stream.*;

public class Callbacks {
    static int lazy, compared, ordered, printed, untouched, computed, started;

    //@ ensures lazy == 0;
    static void openLazyStream() { Stream<String> s = Stream.of("a").peek(x -> lazy = 1); lazy = 0; s.toList(); }

    //@ ensures compared == 0;
    static void openKeptComparator() {
        Set<String> s = new TreeSet<>((a, b) -> compared = 1);
        compared = 0;
        s.add("a");
    }

    //@ ensures compared == 0;
    static void openKeptByMap() {
        Map<String, String> m = new TreeMap<>((a, b) -> compared = 1);
        m.put("a", "a");
        compared = 0;
        m.get("b");
    }

    //@ ensures compared == 0;
    static void openSort(List<String> l) { compared = 0; l.sort((a, b) -> compared = 1); }

    //@ ensures compared == 0;
    static void openSortArray(String[] a) { compared = 0; Arrays.sort(a, (x, y) -> compared = 1); }

    //@ ensures compared == 0;
    static void openCollectionsSort(List<String> l) { compared = 0; Collections.sort(l, Comparator.comparing(x -> compared = 1)); }

    //@ ensures untouched == \old(untouched);
    static void okSort(List<String> l) { l.sort((a, b) -> compared = 1); }

    //@ ensures computed == 0;
    static void openCompute(Map<String, Integer> m) { computed = 0; m.computeIfAbsent("a", k -> computed = 1); }

    //@ ensures \result == 0;
    static int openSum(List<Integer> l) { int[] s = {0}; l.forEach(x -> s[0] = x); return s[0]; }

    //@ ensures \result == 0;
    static int openSetAll() { int[] s = {0}; Arrays.setAll(s, i -> 1); return s[0]; }

    //@ ensures started == 0;
    static void openThread() { Thread t = new Thread() { public void run() { started = 1; } }; started = 0; t.run(); }

    //@ ensures started == 0;
    static void openTask() { Thread t = new Thread(() -> started = 1); started = 0; t.run(); }

    static final class Item implements Comparable<Item> {
        public int compareTo(Item other) { return ordered = 1; }
        public String toString() { printed = 1; return ""; }
    }

    //@ ensures ordered == 0;
    static void openNaturalOrder(List<Item> l) { ordered = 0; l.stream().sorted().toList(); }

    //@ ensures printed == 0;
    static void openJoined(List<Item> l) { printed = 0; l.stream().map(Item::toString).toList(); }

    //@ ensures \result == 1;
    static int openErrorInCallback(List<String> l) {
        try { l.forEach(s -> { throw new AssertionError(); }); } catch (AssertionError e) { return 2; }
        return 1;
    }

    //@ ensures \result == 0;
    static int openIteratesLazily(List<String> l) {
        Iterator<String> i = l.stream().peek(x -> lazy = 1).iterator();
        lazy = 0;
        i.hasNext();
        return lazy;
    }

    //@ ensures \result == 0;
    static int openField(Callbacks c) throws Exception { untouched = 0; Callbacks.class.getDeclaredField("untouched").setInt(null, 1); return untouched; }
}
