import java.io.*;
import java.nio.*;
import java.time.*;
import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.logging.Logger;
import java.util.stream.*;

public class Uncontracted {
    int count;
    int[] data = new int[4];

    //@ ensures count == \old(count);
    boolean okDates(LocalDate a, LocalDate b) { return a.isAfter(b); }

    //@ ensures count == \old(count) && data == \old(data);
    void okLogs(Logger log) { log.info("x"); }

    //@ assignable \nothing;
    boolean okFrame(LocalDate a, LocalDate b) { return a.plusDays(1).isAfter(b); }

    //@ ensures \result == 1;
    static int okOwnArray(Scanner in) { int[] a = {1}; in.nextInt(); return a[0]; }

    //@ ensures \result == 1;
    static int okListKept(LocalDate a) { List<String> l = new ArrayList<>(); l.add("a"); a.getYear(); return l.size(); }

    //@ ensures \result == 0;
    static int openRead(InputStream in) throws IOException { byte[] b = new byte[1]; in.read(b); return b[0]; }

    //@ ensures \result == 0;
    static int openWrapped() { byte[] b = new byte[4]; ByteBuffer v = ByteBuffer.wrap(b); b[0] = 0; v.putInt(-1); return b[0]; }

    //@ ensures \result == null;
    static /*@ nullable @*/ Object openAsList() { String[] a = {null}; Arrays.asList(a).set(0, "x"); return a[0]; }

    //@ ensures \result;
    static boolean openAsListBack() { String[] a = {"x"}; List<String> l = Arrays.asList(a); String s = l.get(0); a[0] = "y"; return l.get(0) == s; }

    //@ ensures \result == 1;
    static int openSubList() { List<String> l = new ArrayList<>(); l.add("a"); l.subList(0, 1).clear(); return l.size(); }

    //@ ensures \result == 1;
    static int openRemoveIf() { List<String> l = new ArrayList<>(); l.add("a"); l.removeIf(s -> true); return l.size(); }

    //@ ensures \result == 1;
    static int openKeySet() { Map<String, String> m = new HashMap<>(); m.put("a", "b"); m.keySet().clear(); return m.size(); }

    //@ ensures \result == 0;
    static int openWrapper() { List<String> l = new ArrayList<>(); Collections.synchronizedList(l).add("a"); return l.size(); }

    //@ ensures \result == 0;
    static int openReadOnlyView() {
        List<String> l = new ArrayList<>(), view = Collections.unmodifiableList(l);
        int before = view.size();
        l.add("a");
        return view.size() - before;
    }

    //@ ensures \result == 0;
    static int openMethodReference(List<String> from) { List<String> l = new ArrayList<>(); from.forEach(l::add); return l.size(); }

    //@ ensures \result == 0;
    static int openCollected() {
        List<String> l = new ArrayList<>();
        Stream.of("a").collect(Collectors.toCollection(() -> l));
        return l.size();
    }

    //@ ensures \result == 0;
    static int openFormatter() { StringBuilder b = new StringBuilder(); Formatter f = new Formatter(b); b.setLength(0); f.format("x"); return b.length(); }

    //@ ensures \result == 0;
    static int openHeld() {
        List<String> l = new ArrayList<>();
        Optional.of(l).ifPresent(List::clear);
        l.clear();
        Optional.of(l).ifPresent(x -> x.add("a"));
        return l.size();
    }

    //@ ensures \result == 0;
    static int openAtomic() { AtomicInteger n = new AtomicInteger(); int a = n.get(); n.incrementAndGet(); return n.get() == a ? 0 : 1; }

    //@ ensures \result;
    static boolean openPriority() { Queue<Integer> q = new PriorityQueue<>(); q.add(2); q.add(1); return q.peek() == 2; }

    //@ ensures \result;
    static boolean reassigned(List<String> l, String[] a) {
        if (a.length > 0) l = Arrays.asList(a);
        return l.size() >= 0;
    }

    //@ ensures \result >= 0;
    static int okSnapshot() { List<String> l = List.of("a"); return l.isEmpty() ? 0 : l.get(0).length(); }

    //@ ensures \result;
    static boolean okSorted() { Set<String> s = new TreeSet<>(); s.add("a"); return s.contains("a"); }

    //@ signals_only \nothing;
    static int openThrows(String s) { return LocalDate.parse(s).getYear(); }

    //@ ensures \result == 1;
    static int okOptional(Optional<String> o) { return o.isPresent() ? 1 : 1; }

    //@ ensures \result >= 0;
    static int okStream(int[] a) { return Math.max(0, Arrays.stream(a).map(x -> x & 1).sum()); }
}
