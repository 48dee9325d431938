import java.util.*;

/** A private map, and its views, are its owner's alone. */
class MapInvariants {
    private final HashMap<Integer, Integer> stock = new HashMap<>();
    //@ invariant stock.size() <= 2 && stock.containsKey(1);

    MapInvariants() { stock.put(1, 1); }

    void okBounded(int item) { if (stock.size() < 2) stock.put(item, 0); }

    //@ ensures \result;
    boolean okReads() { return stock.containsKey(1); }

    void badUnbounded(int item) { stock.put(item, 0); }

    void badThroughKeys() { stock.keySet().remove(1); }

    void badThroughValues() { stock.values().clear(); }

    void badThroughIterator() {
        Iterator<Integer> keys = stock.keySet().iterator();
        if (keys.hasNext()) {
            keys.next();
            keys.remove();
        }
    }
}
