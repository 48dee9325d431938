// A contract of the library that runs a function needs it to meet no null.
// UNWATCHED: the caveats are false
import java.util.*;

class NullToFunction {
    //@ normal_behavior requires true;
    static void okUnboxed() { // CAVEAT "pass no null"
        ArrayList<Integer> all = new ArrayList<>();
        all.add(null);
        all.removeIf(x -> x > 0);
    }

    //@ normal_behavior requires true;
    static void okPassedOn(/*@ nullable @*/ String prefix) { // CAVEAT "return normally"
        ArrayList<String> all = new ArrayList<>();
        all.add("");
        all.removeIf(x -> x.startsWith(prefix));
    }

    //@ normal_behavior requires true;
    static void okRefusedByList(ArrayList<Object> all) { // CAVEAT "return normally"
        all.removeIf(x -> List.of(1).contains(null));
    }

    //@ normal_behavior requires true;
    static void okBound(ArrayList<Object> all, /*@ nullable @*/ String text) { // CAVEAT "return normally"
        all.removeIf(x -> { Runnable r = text::length; return true; });
    }
}
