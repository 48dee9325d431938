// FLAGS --dialect=key
// UNWATCHED: a test cannot give a ghost field its value
public class KeyMaps {
    int size;
    //@ ghost \map map;
    //@ invariant size == \map_size(map) && \is_finite(map) && \domain_implies_created(map);

    //@ ensures map == \map_empty && !\in_domain(map, 1);
    KeyMaps() { }

    //@ requires !\in_domain(map, key);
    //@ ensures \map_get(map, key) == value && \map_remove(map, key) == \old(map);
    //@ ensures map == \map_override(\old(map), \map_singleton(key, value));
    void okPut(Object key, int value) {
        size++;
        //@ set map = \map_update(map, key, value);
    }

    void badForgetsToCount(int key, int value) {
        //@ set map = \map_update(map, key, value);
    }

    //@ requires \in_domain(map, key);
    //@ ensures !\in_domain(map, key) && size >= 0;
    //@ ensures \result == (\in_domain(map, key) ? \map_get(map, key) : null);
    /*@ nullable @*/ Object okRemove(int key) {
        size--;
        //@ set map = \map_remove(map, key);
        return null;
    }

    //@ ensures \map_get(\seq_2_map(\seq(x, y)), 1) == y && !\in_domain(\seq_2_map(\seq(x, y)), 2);
    static void okOfSequence(int x, int y) { }

    //@ ensures \map_get(\map_override(\map_singleton(1, x), \map_singleton(1, y)), 1) == x;
    static void badOverride(int x, int y) { }
}
