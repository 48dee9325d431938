/** Proofs that mean nothing, and failures that no real run shows. */
class Vacuous {
    //@ requires n > 0 && n < 0; // WARNS unsatisfiable-precondition
    //@ ensures false;
    static void okNoInput(int n) {}

    //@ requires a == null; // WARNS unsatisfiable-precondition
    static void okNonNullByDefault(int[] a) {}

    //@ requires n > 0;
    //@ ensures false;
    static void okAssumesTheOpposite(int n) {
        //@ assume n < 0; // WARNS contradictory-assume
    }

    //@ requires n <= 0;
    static void okLoopNeverRuns(int n) {
        //@ loop_invariant i == 0;
        for (int i = 0; i < n; i++) {} // WARNS unreachable-loop-body
    }

    //@ requires n > 0;
    static void okDeadBranch(int n) {
        if (n < 0) {
            //@ reachable; // WARNS unreachable-statement
        }
    }

    abstract static class Counter {
        int count;

        //@ ensures count == \old(count) + 1;
        //@ assignable \nothing;
        abstract void tick();

        //@ ensures count >= \old(count);
        abstract void rest();

        //@ ensures false;
        abstract void halt();

        //@ ensures count == 42;
        void okTrustsAnImpossibleContract() {
            rest();
            tick(); // WARNS contradictory-contract
            rest();
        }

        //@ requires true;
        void okImpossibleInOneBranch(boolean early) {
            if (early) tick(); // WARNS contradictory-contract
            rest();
        }

        //@ ensures !early;
        void okMeantNotToReturn(boolean early) {
            if (early) halt();
            rest();
        }
    }

    // @ requires n > 0; // WARNS disabled-annotation
    static int formatted(int n) { return n; }

    // Nothing from here on deserves a warning.

    // @author and @ signs in prose are no annotations.
    //@ requires n == Integer.MAX_VALUE;
    static void okOneInput(int n) {
        //@ assume n > 0;
        //@ reachable;
    }

    //@ requires n < 0;
    //@ also requires n >= 0;
    static void okLoopRunsInOneCase(int n) {
        //@ loop_invariant 0 <= i;
        for (int i = 0; i < n; i++) {}
    }

    static void okAssumeFailsInOneIteration() {
        for (int i = 0; i < 3; i++) {
            //@ assume i < 2;
        }
    }

    //@ requires n > 0;
    static void okMeantToBeDead(int n) {
        if (n < 0) {
            //@ unreachable;
        }
    }

    //@ ensures \result >= 0;
    static int okWeakContract() { return 1; }

    //@ ensures \result == 1; // FAILS postcondition unproved "the contracts of the methods that are called"
    static int badTrustsTheBody() { return okWeakContract(); }

    static int total;

    //@ ensures total == 1; // FAILS postcondition unproved "may change any field or array, since no `assignable` clause or `pure` limits it"
    static void badCalleeHasNoFrame() {
        total = 1;
        okWeakContract();
    }

    //@ pure
    static Integer boxed(int n) { return n; }

    //@ ensures \result; // FAILS postcondition unproved "the search could not rule one out"
    static boolean badDependsOnSharedBoxes() { return boxed(1000) == boxed(1000); }

    //@ requires 0 <= n <= 100;
    //@ ensures \result == n; // FAILS postcondition unproved "the loop changes `sum`, of which its invariant says nothing"
    static int badTooWeak(int n) {
        int sum = 0;
        //@ loop_invariant 0 <= i <= n;
        for (int i = 0; i < n; i++) sum = i + 1;
        return sum;
    }
}
