import java.util.HashMap;
import java.util.List;

// The name of a library object's state covers its parts, and no other object.
// UNWATCHED: the JVM sees a write of the library only when the method ends.
public class MapContent {
    //@ assignable ages.content;
    static void okPut(HashMap<String, String> ages) { ages.put("a", "b"); }

    //@ requires to.size() < 10 && from.size() < 10;
    //@ assignable to.values;
    static void badOther(List<String> to, List<String> from) { from.add("a"); }

    //@ requires to.size() < 10;
    //@ assignable to.values;
    static void okAdd(List<String> to) { to.add("a"); }

    //@ requires to.size() == 0;
    //@ ensures to.size() == 0;
    static void badCaller(List<String> to) { okAdd(to); }
}
