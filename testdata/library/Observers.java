import java.util.*;
import java.util.logging.Logger;

// No function is left in the library's hands here, so these calls change no collection.
public class Observers {
    //@ ensures \result == 1;
    static int okLog(Logger log) { List<String> l = new ArrayList<>(); l.add("a"); log.info("a"); return l.size(); }

    //@ ensures \result == l.size();
    static int okForEach(List<String> l) { int n = l.size(); l.forEach(s -> {}); return n; }

    //@ ensures \result == l.size();
    static int okStream(List<String> l) { int n = l.size(); l.stream().count(); return n; }

    //@ ensures \result == to.size();
    static int openCopy(List<String> from, List<String> to) { int n = to.size(); from.forEach(to::add); return n; }
}
