// Factories, copies, and the calls that take a second container.
import java.util.*;

class BulkOperations {
    enum Suit { CLUBS, HEARTS, SPADES }

    //@ normal_behavior ensures \result.size() == 3 && \result.get(1) == 5; pure
    static List<Integer> okListOf() { return List.of(4, 5, 6); }

    //@ normal_behavior ensures \result.contains(Suit.CLUBS) && !\result.contains(Suit.SPADES);
    static Set<Suit> okSetOf() { return Set.of(Suit.CLUBS, Suit.HEARTS); }

    //@ requires true;
    static Set<Integer> badRepeated(int a, int b) { return Set.of(a, b); }

    //@ normal_behavior ensures \result == 2;
    static int okMapOf() { return Map.of("a", 1, "b", 2).get("b"); }

    //@ normal_behavior requires Arrays.asList(1, 2, 3).contains(n); ensures 1 <= \result <= 3;
    static int okSpreadInAnnotation(int n) { return n; }

    //@ requires Arrays.asList(1, 2, 3).contains(n); ensures \result <= 2;
    static int badSpreadInAnnotation(int n) { return n; }

    //@ normal_behavior ensures \result.size() == 3;
    static List<String> okCopyAndAdd() {
        List<String> names = new ArrayList<>(Arrays.asList("a", "b"));
        names.add("c");
        return names;
    }

    //@ requires a.length == 1 && a[0] == "a"; ensures \result.get(0) == "a";
    static List<String> badViewOfArray(String[] a) {
        List<String> view = Arrays.asList(a);
        a[0] = "b";
        return view;
    }

    //@ ensures \result.size() == 0;
    static List<String> badViewOfList() {
        List<String> names = new ArrayList<>(), view = Collections.unmodifiableList(names);
        names.add("a");
        return view;
    }

    //@ normal_behavior ensures \result.size() == names.size(); pure
    static List<String> okUnmodifiable(ArrayList<String> names) { return Collections.unmodifiableList(names); }

    //@ normal_behavior ensures to.size() == \old(to.size() + from.size());
    //@ ensures \old(from.size()) > 0 ==> to.get(\old(to.size())) == \old(from.get(0));
    static void okAddAll(ArrayList<String> to, ArrayList<String> from) { to.addAll(from); }

    //@ requires true;
    static int badNullComesAlong() {
        List<String> from = new ArrayList<>(), to = new ArrayList<>();
        from.add(null);
        to.addAll(from);
        return to.get(0).length();
    }

    //@ requires true;
    static void badNullIntoDeque() {
        List<String> from = new ArrayList<>();
        from.add(null);
        new ArrayDeque<String>().addAll(from);
    }

    //@ normal_behavior ensures \result.contains(n) == (a.contains(n) && !b.contains(n));
    static Set<Integer> okDifference(HashSet<Integer> a, HashSet<Integer> b, int n) {
        Set<Integer> rest = new HashSet<>(a);
        rest.removeAll(b);
        return rest;
    }

    //@ ensures \result == names.size();
    static int badCopyKeepsRepeats(ArrayList<String> names) { return new HashSet<>(names).size(); }

    //@ normal_behavior requires a.containsAll(b) && b.contains(n); ensures a.contains(n);
    static void okSubset(HashSet<Integer> a, HashSet<Integer> b, int n) {}

    //@ normal_behavior ensures names.size() <= \old(names.size());
    static void okRemoveIf(ArrayList<Object> names) { names.removeIf(o -> o instanceof String); }

    //@ normal_behavior ensures m.get(k) != null && m.size() >= \old(m.size());
    static void okPutIfAbsent(HashMap<Integer, String> m, int k) { m.putIfAbsent(k, "a"); }

    //@ requires true;
    static int badPutIfAbsent() { return new HashMap<Integer, String>().putIfAbsent(1, "a").length(); }

    //@ normal_behavior ensures m.containsKey(k);
    static void okComputeIfAbsent(HashMap<Integer, ArrayList<String>> m, int k) {
        m.computeIfAbsent(k, absent -> new ArrayList<>()).add("a");
    }

    //@ normal_behavior requires m.containsKey(k) && m.get(k) == v; ensures m.containsValue(v);
    static void okContainsValue(HashMap<Integer, Object> m, int k, Object v) {}

    //@ normal_behavior ensures true;
    static void okEntries(HashMap<String, Object> m) {
        for (Map.Entry<String, Object> e : m.entrySet()) {
            //@ assert m.containsKey(e.getKey()) && m.get(e.getKey()) == e.getValue();
        }
    }

    static int calls;

    //@ ensures calls == \old(calls);
    static void badFunctionWrites(ArrayList<Object> all) { all.removeIf(o -> calls++ > 0); }

    //@ normal_behavior requires true;
    static Object[] badWrongArray(ArrayList<Object> all) { return all.toArray(new String[0]); }
}
