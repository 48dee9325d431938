// FLAGS --dialect=key
// UNWATCHED: these definitions give no value that a run could compute
// No definition contradicts itself, and no measure is got round.
class CircularObservers {
    int x;
    //@ model int next;
    //@ represents next = (\choose int i; i == next + 1);

    //@ ensures next == 7;
    void openChoice() { }

    //@ two_state model int gain() { return x - \old(x); }
    //@ model int gained;
    //@ represents gained \such_that gained == gain();

    //@ ensures gained == 0;
    void okOneState() { x++; }

    abstract static class Base {
        //@ measured_by 1;
        /*@ helper @*/ abstract void badLarger(Base other);

        //@ measured_by 1;
        /*@ helper @*/ abstract void okSmaller();
    }

    static class Derived extends Base {
        //@ also measured_by 2;
        /*@ helper @*/ void badLarger(Base other) { other.badLarger(other); }

        //@ also measured_by 0;
        /*@ helper @*/ void okSmaller() { }
    }
}
