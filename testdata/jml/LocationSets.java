// Sets of locations as values.
public class LocationSets {
    int x, y;
    static int count;

    //@ requires a.length > 0 && b.length > 0 && \disjoint(a[*], b[*]);
    //@ ensures b[0] == \old(b[0]);
    static void okDisjointArrays(int[] a, int[] b) { a[0] = 0; }

    //@ requires a.length > 0 && b.length > 0 && \disjoint(a[*], c[*]);
    //@ ensures b[0] == \old(b[0]); // FAILS
    static void badDisjointArrays(int[] a, int[] b, int[] c) { a[0] = 0; }

    //@ requires 0 <= i && i <= j && j < a.length;
    //@ ensures \disjoint(a[0 .. i - 1], a[i .. j], \array_range(a, j + 1, a.length));
    //@ ensures \set_union(a[0 .. i - 1], a[i .. j]) == a[0 .. j] && \subset(a[i], a[*]);
    //@ ensures \set_minus(a[0 .. j], a[i .. j]) == \dl_arrayRange(a, 0, i - 1);
    static void okRanges(int[] a, int i, int j) {}

    //@ requires 0 <= i && i <= j && j < a.length;
    //@ ensures \disjoint(a[0 .. i], a[i .. j]); // FAILS
    static void badRanges(int[] a, int i, int j) {}

    //@ ensures \subset(\locset(x, y), this.*) && \disjoint(x, y, count) && \disjoint(this.*, a.*, count);
    //@ ensures \intersect(\storeref(x, y), \storeref(y, count)) == \singleton(y);
    //@ ensures \singleton(x) + \singleton(y) - \singleton(x) == \locset(y) && \empty < \singleton(x);
    //@ ensures \subset(other.x, \all_objects(x)) && \subset(this.*, \everything) && \nothing == \empty;
    //@ ensures \disjoint(this.*, \all_fields(other)) <==> this != other;
    void okFields(LocationSets other, int[] a) {}

    //@ ensures \disjoint(this.*, other.x); // FAILS
    void badAlias(LocationSets other) {}

    // A subclass may have more fields.
    //@ ensures this.* == \locset(x, y); // FAILS
    void badAllFields() {}

    //@ ensures \subset(other.y, \all_objects(x)); // FAILS
    void badAllObjects(LocationSets other) {}

    //@ ensures \intersect(\storeref(x, y), y) == \empty; // FAILS
    void badIntersection() {}

    //@ ensures \subset(x, \set_minus(this.*, b ? \singleton(x) : \empty)); // FAILS
    void badConditional(boolean b) {}

    //@ requires 0 <= k && k < all.length && all[k] != null;
    //@ ensures \subset(all[k].x, (\infinite_union int i; 0 <= i && i < all.length; all[i].*));
    //@ ensures \subset(all[k].x, \infinite_union(int i; 0 <= i && i < all.length ? all[i].* : \empty));
    static void okInfiniteUnion(LocationSets[] all, int k) {}

    //@ requires 0 <= k && k < a.length;
    //@ ensures \subset(a[k], (\infinite_union int i; 0 <= i && i < k; a[i])); // FAILS
    static void badInfiniteUnion(int[] a, int k) {}

    //@ ensures \fresh(\result.*);
    static int[] okFresh() { return new int[1]; }

    //@ ensures \fresh(\set_union(\result.*, a[0 .. 0])); // FAILS
    static int[] badFresh(int[] a) { return new int[1]; }

    //@ requires 0 <= n;
    static void okGhostLocal(int[] a, int n) {
        //@ ghost \locset seen = \empty;
        //@ maintaining 0 <= i && i <= n && seen == a[0 .. i - 1];
        for (int i = 0; i < n; i++) {
            //@ set seen = \set_union(seen, a[i]);
        }
        //@ assert \disjoint(seen, a[n]);
    }

    static void badGhostLocal(int[] a) {
        //@ ghost \locset seen = a[0 .. 1];
        //@ set seen = \set_minus(seen, a[0]);
        //@ assert seen == \empty; // FAILS
    }

    //@ model pure static boolean apart(\locset s, \locset t) { return \disjoint(s, t); }
    //@ model pure \locset both() { return \locset(x, y); }

    //@ ensures apart(both(), \singleton(count));
    void okParameters() {}

    //@ ensures apart(both(), \singleton(y)); // FAILS
    void badParameters() {}
}
