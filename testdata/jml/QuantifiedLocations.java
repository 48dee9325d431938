// UNWATCHED: no run can list all objects
// A location of a quantifier's variable belongs to that one object.
class QuantifiedLocations {
    int x;

    //@ requires a != b;
    //@ ensures (\forall QuantifiedLocations o; o == a; \subset(\locset(b.x), \locset(o.x)));
    static void openOthers(QuantifiedLocations a, QuantifiedLocations b) { }

    //@ requires a != b;
    //@ ensures (\forall QuantifiedLocations o; o == a; \disjoint(\locset(b.x), \locset(o.x)));
    static void okApart(QuantifiedLocations a, QuantifiedLocations b) { }

    //@ requires a != b;
    //@ ensures (\forall QuantifiedLocations o; o == a; \only_assigned(o.x));
    static void openAssigned(QuantifiedLocations a, QuantifiedLocations b) { b.x = 0; }
}
