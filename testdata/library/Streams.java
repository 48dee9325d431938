// The sizes of pipelines.
import java.util.*;
import java.util.stream.*;

class Streams {
    //@ normal_behavior ensures \result.size() == (all.size() < 5 ? all.size() : 5); pure
    static List<Object> okLimit(ArrayList<Object> all) { return all.stream().limit(5).collect(Collectors.toList()); }

    //@ normal_behavior requires 0 <= n; ensures \result.length == n;
    static int[] okRange(int n) { return IntStream.range(0, n).map(i -> i / 2).toArray(); }

    //@ ensures \result.length == m.size();
    static int[] okKeys(HashMap<Integer, String> m) { return m.keySet().stream().mapToInt(Integer::intValue).toArray(); }

    //@ normal_behavior ensures \result.size() <= a.length;
    static List<String> okDistinct(String[] a) { return Arrays.stream(a).distinct().toList(); }

    //@ ensures \result == 0;
    static long badLateBinding() {
        List<String> names = new ArrayList<>();
        Stream<String> later = names.stream();
        names.add("a");
        return later.count();
    }

    //@ normal_behavior requires true;
    static long badUsedTwice(ArrayList<String> names) {
        Stream<String> once = names.stream();
        return once.count() + once.count();
    }

    //@ ensures \result == 0;
    static long badChangedOnTheWay() {
        List<String> names = new ArrayList<>();
        return names.stream().limit(names.add("a") ? 1 : 1).count();
    }

    static int calls;

    //@ ensures calls == \old(calls);
    static long badFunctionWrites(ArrayList<Object> all) { return all.stream().filter(o -> calls++ > 0).count(); }

    //@ normal_behavior requires true;
    static int[] badTooLong() { return IntStream.range(-2000000000, 2000000000).toArray(); }
}
