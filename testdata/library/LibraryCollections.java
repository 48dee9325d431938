import java.util.*;

/** The contracts of lists, sets, maps, queues and iterators. */
class LibraryCollections {
    //@ requires 0 <= n;
    //@ ensures \result.size() == n && (\forall int k; 0 <= k < n; \result.get(k) == k);
    static List<Integer> okRange(int n) {
        List<Integer> list = new ArrayList<>();
        //@ loop_invariant 0 <= i <= n && list.size() == i && (\forall int k; 0 <= k < i; list.get(k) == k);
        for (int i = 0; i < n; i++) list.add(i);
        return list;
    }

    //@ ensures (\forall int k; 0 <= k < list.size(); list.get(k) <= \result);
    static int okMax(List<Integer> list) {
        int best = Integer.MIN_VALUE;
        //@ loop_invariant (\forall int k; 0 <= k < \count; list.get(k) <= best);
        for (int v : list) best = Math.max(best, v);
        return best;
    }

    //@ ensures \result == list.size();
    static int okIterate(List<String> list) {
        int n = 0;
        Iterator<String> it = list.iterator();
        //@ loop_invariant 0 <= n <= list.size() && n == it.position;
        while (it.hasNext()) { it.next(); n++; }
        return n;
    }

    //@ ensures list.size() <= \old(list.size());
    static void okRemoveThroughIterator(List<Integer> list) {
        Iterator<Integer> it = list.iterator();
        //@ loop_invariant it.expected == list.version && list.size() <= \old(list.size());
        while (it.hasNext()) if (it.next() < 0) it.remove();
    }

    static void badAddsWhileIterating(List<Integer> list) {
        //@ loop_invariant true;
        for (int v : list) list.add(v); // FAILS invariant-preserved
    }

    //@ requires list.size() > 0;
    static void badStaleIterator(List<Integer> list) {
        Iterator<Integer> it = list.iterator();
        list.add(1);
        it.next(); // FAILS precondition
    }

    //@ requires true;
    static int badIndex(List<Integer> list) { return list.get(list.size()); } // FAILS precondition

    //@ ensures \result; // FAILS postcondition
    static boolean badHashChanges(List<Integer> list) {
        int before = list.hashCode();
        list.add(1);
        return list.hashCode() == before;
    }

    //@ ensures \result; // FAILS postcondition
    static boolean badEqualityChanges(List<Integer> a, List<Integer> b) {
        boolean before = a.equals(b);
        a.add(1);
        return a.equals(b) == before;
    }

    //@ requires list.size() == 2;
    //@ ensures list.get(0) == \old(list.get(1));
    static void okSwap(List<String> list) { Collections.swap(list, 0, 1); }

    //@ ensures \result == (a == b ? 1 : 2);
    static int okDistinct(int a, int b) {
        Set<Integer> set = new HashSet<>();
        set.add(a);
        set.add(b);
        return set.size();
    }

    //@ ensures set.contains(s);
    static void okAddToAnySet(Set<String> set, String s) { set.add(s); }

    //@ normal_behavior requires true;
    static void badAddToView(Map<Integer, Integer> map) { map.keySet().add(1); }

    //@ ensures \result == 7;
    static int okPutThenGet(Map<Integer, Integer> map, int key) {
        map.put(key, 7);
        return map.get(key);
    }

    //@ requires true;
    static int badMissingKey(Map<String, Integer> map, String key) { return map.get(key); } // FAILS null

    static void okEachKeyHasAValue(Map<String, String> map) {
        //@ loop_invariant true;
        for (String key : map.keySet()) map.get(key).length();
    }

    static void badRemovesWhileIterating(Map<String, String> map) {
        //@ loop_invariant true;
        for (String key : map.keySet()) map.remove(key); // FAILS invariant-preserved
    }

    //@ ensures entry.getValue() == \old(entry.getValue()); // FAILS postcondition
    static void badEntryChanges(Map<String, String> map, Map.Entry<String, String> entry) { map.put("a", "b"); }

    //@ ensures \result == b;
    static int okLastInFirstOut(int a, int b) {
        Stack<Integer> stack = new Stack<>();
        stack.push(a);
        stack.push(b);
        return stack.pop();
    }

    //@ ensures \result == a;
    static int okFirstInFirstOut(int a, int b) {
        Queue<Integer> queue = new ArrayDeque<>();
        queue.add(a);
        queue.offer(b);
        return queue.poll();
    }

    //@ requires true;
    static int badPopsEmpty(Deque<Integer> stack) { return stack.pop(); } // FAILS precondition

    //@ requires true;
    static void okFillsWithStrings(String[] names) { java.util.Arrays.fill(names, ""); }

    //@ requires true;
    static void badFillsWhatMayBeNarrower(Object[] things) { java.util.Arrays.fill(things, ""); }

    //@ requires true;
    static int okLooksUpUnboxedKeys(java.util.Map<Integer, Integer> map) {
        int last = 0;
        for (int key : map.keySet()) last = map.get(key);
        return last;
    }
}
