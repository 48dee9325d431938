// Sorting, and sorted collections.
import java.util.*;

class Orders {
    //@ normal_behavior requires a.length > 0;
    //@ ensures (\forall int k; 0 <= k < a.length; a[0] <= \old(a[k]));
    static void okLeastComesFirst(int[] a) { Arrays.sort(a); }

    //@ ensures (\forall int v; (\num_of int k; 0 <= k < a.length; a[k] == v)
    //@     == (\num_of int k; 0 <= k < a.length; \old(a[k]) == v));
    static void okPermutation(int[] a) { Arrays.sort(a); }

    //@ normal_behavior requires a.length > 3; ensures a[0] == \old(a[0]) && a[1] <= a[2];
    static void okRange(int[] a) { Arrays.sort(a, 1, 3); }

    //@ normal_behavior ensures \result.get(0) <= \result.get(1);
    static List<Integer> okSortList(int a, int b) {
        List<Integer> both = new ArrayList<>(List.of(a, b));
        Collections.sort(both);
        return both;
    }

    //@ normal_behavior ensures names.size() == \old(names.size());
    static void okComparator(ArrayList<Object> names) {
        names.sort(Comparator.comparingInt(o -> o == null ? 0 : 1).reversed());
    }

    static int calls;

    //@ ensures calls == \old(calls);
    static void badComparatorWrites(ArrayList<Object> all) { all.sort(Comparator.comparingInt(o -> calls++)); }

    //@ ensures calls == \old(calls);
    static void badUnknownComparator(ArrayList<Object> all, Comparator<Object> order) { all.sort(order); }

    //@ normal_behavior ensures \result >= a && \result >= b;
    static int okMax(int a, int b) { return Collections.max(List.of(a, b)); }

    //@ normal_behavior ensures \result <= a && \result <= b;
    static int okFirst(int a, int b) {
        TreeSet<Integer> both = new TreeSet<>();
        both.add(a);
        both.add(b);
        return both.first();
    }

    //@ normal_behavior ensures \result == 3;
    static int okFloor() {
        TreeMap<Integer, String> names = new TreeMap<>();
        names.put(3, "c");
        names.put(7, "g");
        return names.floorKey(5);
    }

    //@ requires true;
    static int badNoFloor() { return new TreeSet<Integer>().floor(5); }

    //@ ensures \result == 2;
    static int badComparatorMerges() {
        TreeSet<Integer> one = new TreeSet<>((a, b) -> 0);
        one.add(1);
        one.add(2);
        return one.size();
    }

    //@ normal_behavior ensures \result <= b;
    static int okQueue(int a, int b) {
        PriorityQueue<Integer> both = new PriorityQueue<>();
        both.add(a);
        both.add(b);
        return both.poll();
    }

    //@ normal_behavior requires order.compare(a, b) < 0; ensures \result;
    static boolean okCompare(Comparator<String> order, String a, String b) { return order.compare(a, b) < 0; }
}
