import java.util.*;
import java.util.concurrent.*;

/** A contract of a collection holds only of objects with the traits that it needs. */
class Traits {
    private final List<String> names = new ArrayList<>();
    private final List<String> fixed = Arrays.asList("a", "b");
    private final Map<String, Integer> ages = new HashMap<>();

    //@ ensures \result == (list.size() == 0);
    static boolean okReads(List<String> list) { return list.isEmpty(); }

    //@ ensures \result.size() == list.size();
    static List<String> okCopies(List<String> list) {
        List<String> copy = new ArrayList<>();
        //@ loop_invariant copy.size() == \count;
        for (String s : list) copy.add(s); // the copy takes null
        return copy;
    }

    //@ normal_behavior ensures list.size() == \old(list.size()) + 1;
    static void okAppends(List<Integer> list) { list.add(1); } // CAVEAT "`list` in `Traits.okAppends` to be no view"

    //@ normal_behavior ensures list.size() == \old(list.size()) + 1;
    static void okAppendsToArrayList(ArrayList<Integer> list) { list.add(1); }

    //@ requires true;
    static void badHandsOverFixed() { okAppends(Arrays.asList(1, 2)); } // FAILS precondition "Arrays.asList"

    //@ requires true;
    static void okHandsOverNew() { okAppends(new LinkedList<>()); }

    //@ requires true;
    static boolean okHandsOverForReading() { return okReads(List.of("a")); }

    //@ normal_behavior ensures names.size() == \old(names.size()) + 1;
    void okOwnField(String name) { names.add(name); }

    //@ normal_behavior requires names.size() > 0;
    int okOwnElements() { return names.get(0).length(); }

    //@ normal_behavior ensures ages.get(name) == 3;
    void okOwnMap(String name) { ages.put(name, 3); }

    //@ normal_behavior requires true;
    void openFixedField() { fixed.add("c"); }

    private static void grow(List<String> list) { list.add("a"); }

    //@ normal_behavior requires true;
    static void okGrowsInHelper() { grow(new ArrayList<>()); }

    //@ normal_behavior requires true;
    static void openGrowsFixedInHelper() { grow(List.of()); }

    //@ normal_behavior requires true;
    static void openEitherWay(boolean b) { List<String> l = new ArrayList<>(); if (b) l = List.of(); l.add("a"); }

    //@ requires view != base;
    //@ ensures \result == 0;
    static int okTakesNoView(List<String> view, ArrayList<String> base) { // CAVEAT "to be no view"
        int before = view.size();
        base.add("a");
        return view.size() - before;
    }

    //@ requires view.size() > 0 && array.length > 0;
    //@ ensures \result;
    static boolean okTakesNoArrayView(List<String> view, String[] array) { // CAVEAT "to be no view"
        String before = view.get(0);
        array[0] = "a";
        return view.get(0) == before;
    }

    //@ ensures \result == 0;
    static int openSnapshot() {
        List<String> l = new CopyOnWriteArrayList<>();
        l.clear();
        l.add("a");
        Iterator<String> it = l.iterator();
        l.set(0, "b");
        return it.next() == l.get(0) ? 0 : 1;
    }

    //@ ensures \result == 1;
    static int openIdentity() {
        Map<Integer, String> m = new IdentityHashMap<>();
        m.clear();
        m.put(1000, "a");
        m.put(1000, "b");
        return m.size();
    }

    //@ normal_behavior requires true;
    static void openAccessOrder() {
        Map<String, String> m = new LinkedHashMap<>(4, 1, true);
        m.put("a", "a");
        m.put("b", "b");
        //@ loop_invariant true;
        for (String key : m.keySet()) m.get(key);
    }

    //@ normal_behavior requires true;
    static void openNotComparable(Object o) { Set<Object> s = new TreeSet<>(); s.add(o); }

    //@ normal_behavior requires true;
    static boolean okNulls() {
        List<String> l = new ArrayList<>();
        l.add(null);
        //@ assert l.get(0) == null;
        return l.contains(null);
    }

    //@ requires true;
    static int badStoredNull() { List<String> l = new ArrayList<>(); l.add(null); return l.get(0).length(); } // FAILS null

    //@ requires true;
    static void badNullInDeque() { new ArrayDeque<String>().add(null); } // FAILS null

    //@ requires true;
    static boolean badAsksForNull() { return List.of("a").contains(null); } // FAILS null

    //@ requires list.size() > 0;
    static int okTakesNoNull(ArrayList<String> list) { return list.get(0).length(); } // CAVEAT "hold no null"

    //@ requires list.size() > 0;
    static int okTestsForNull(List<String> list) { String s = list.get(0); return s == null ? 0 : s.length(); }

    //@ requires true;
    static void okIteratesAnything(Iterable<String> all) {
        Iterator<String> it = all.iterator();
        //@ loop_invariant true;
        while (it.hasNext()) it.next();
    }

    //@ requires true;
    static void okTakesAnIterator(Iterator<String> it) { // CAVEAT "`it`"
        //@ loop_invariant true;
        while (it.hasNext()) it.next();
    }

    //@ ensures list.size() <= \old(list.size());
    static void okRemovesThroughIterator(ArrayList<String> list) {
        //@ loop_invariant list.size() <= \old(list.size());
        for (Iterator<String> it = list.iterator(); it.hasNext(); ) if (it.next() == null) it.remove();
    }

    //@ requires true;
    static int okFilledThroughStream() { // CAVEAT "hold no null"
        List<String> l = new ArrayList<>();
        java.util.stream.Stream.of(l).forEach(same -> same.add(null));
        return l.isEmpty() ? 0 : l.get(0).length();
    }

    record Point(int x, int y) {}

    record Path(List<String> steps) {}

    //@ ensures \result;
    static boolean okFixedKey(Point p) { Set<Point> s = new HashSet<>(); s.add(p); return s.contains(p); }

    //@ ensures \result;
    static boolean okChangeableKey(Path p) { Set<Path> s = new HashSet<>(); s.add(p); return s.contains(p); } // CAVEAT "key"
}
