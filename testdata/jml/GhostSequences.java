// FLAGS --dialect=key
// UNWATCHED: a test cannot give a ghost field its value
public class GhostSequences {
    int count;
    //@ ghost \seq history;
    //@ invariant count == history.length;

    //@ ensures history == \seq_empty && history == \seq();
    GhostSequences() { }

    //@ ensures history == \old(history) + \seq(x) && (int) history[count - 1] == x;
    //@ ensures \contains(history, x) && \indexOf(history, x) < count;
    //@ ensures history[0 .. count - 1] == \old(history);
    void okRecord(int x) {
        count++;
        //@ set history = \seq_concat(history, \seq_singleton(x));
    }

    //@ ensures history == \seq_concat(\old(history), \seq_singleton(x));
    void badRecordsInFront(int x) {
        count++;
        //@ set history = \seq_concat(\seq_singleton(x), history);
    }

    //@ requires 0 <= i && i < count;
    //@ ensures history[i] == x && \seq_length(history) == count;
    //@ ensures (\forall int k; 0 <= k && k < count && k != i; \seq_get(history, k) == \old(history[k]));
    void okReplace(int i, int x) {
        //@ set history = \seq_upd(history, i, x);
    }

    //@ requires 0 <= i && i < count;
    //@ ensures \contains(history, \old(history[i]));
    void badKeepsReplaced(int i, int x) {
        //@ set history = \seq_put(history, i, x);
    }

    //@ ensures \seq_reverse(\seq_reverse(history)) == history;
    //@ ensures \seq_reverse(history + \seq(1)) == \seq(1) + \seq_reverse(history);
    //@ ensures 0 <= i && i <= count ==> \seq_sub(history, 0, i) + \seq_sub(history, i, count) == history;
    void okAlgebra(int i) { }

    //@ ensures \seq_reverse(history) == history;
    void badPalindrome() { }

    //@ requires count > 0;
    //@ ensures \seq_sub(history, 0, count - 1) == history;
    void badUpperBoundIsIncluded() { }

    //@ ensures !\contains(history, \result);
    Object okNewIsNotHeld() { return new Object(); }
}
