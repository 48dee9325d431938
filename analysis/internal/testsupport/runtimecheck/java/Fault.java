package runtimecheck;

/** A clause that does not hold. The kinds are those of watch.go's Event. */
record Fault(String kind, Place clause, String message) {
    static final String UNDECIDED = "undecided";

    boolean isUndecided() { return kind.equals(UNDECIDED); }

    Fault as(String other) { return isUndecided() ? this : new Fault(other, clause, message); }
}
