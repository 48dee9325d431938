// UNWATCHED: a test cannot give a ghost field its value
// OpenJML's spelling of the mathematical collections.
public class TypedValues {
    //@ ghost \seq<Integer> log = \seq.<Integer>empty();
    //@ ghost \set<String> names;
    //@ ghost \map<Integer, String> labels;

    //@ ensures log.size() == \old(log.length) + 1 && log[log.length - 1] == x && !log.isEmpty();
    //@ ensures log.head(log.length - 1).equals(\old(log)) && log.contains(x);
    void okAppend(int x) {
        //@ set log = log.append(x);
    }

    //@ ensures log.prepend(x).tail() == log && log.prepend(x).head() == x && log.insert(0, x).remove(0).eq(log);
    //@ ensures \seq.of(1, x).append(\seq.of(3)).put(0, 5).get(1) + 1 > x;
    void okAlgebra(int x) { }

    //@ ensures log[0] == log[0];
    void badIndex() { }

    //@ ensures names.contains(s) && \old(names).isSubsetOf(names) && names.size() <= \old(names.size()) + 1;
    //@ ensures (names - \old(names)) <= \set.of(s) && (names & \set.of(s)) == \set.of(s);
    void okAdd(String s) {
        //@ set names = names.add(s);
    }

    //@ ensures names.size() == \old(names.size()) + 1;
    void badAddsAgain(String s) {
        //@ set names = names.add(s).add(s) | names.remove(s);
        //@ set names = names.remove(s);
    }

    //@ ensures labels.has(k) && labels[k] == s && labels.keys().contains(k) && labels.get(k).length() == s.length();
    void okLabel(int k, String s) {
        //@ set labels = labels.put(k, s);
    }

    //@ ensures labels[k] == labels[k];
    void badMissingKey(int k) { }

    /*@ ensures \result == s.append(0);
      @ model pure static \seq<Integer> okPadded(\seq<Integer> s) { return s.append(0); }
      @*/

    //@ ensures okPadded(log).length > 0;
    void okModelMethod() { }
}
