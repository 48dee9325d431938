/** Invariants that a caller need not restate: static ones, and those of enums and records. */
class Invariants {
    static class Ids {
        private static int next; //@ static invariant next >= 0;

        //@ ensures \result >= 0;
        static int okTake() {
            if (next < 1000) next++;
            return next;
        }

        static void badCallsBackWhileBroken() {
            next = -1;
            okTakesAnId(); // FAILS precondition "next >= 0"
            next = 0;
        }
    }

    //@ ensures \result >= 0;
    static int okTakesAnId() { return Ids.okTake(); }

    //@ ensures \result >= 0;
    static int okTakesTwo() {
        okTakesAnId();
        return okTakesAnId();
    }

    //@ requires true;
    static void badTakesAfterBreaking() {
        Ids.next = -5;
        Ids.okTake(); // FAILS precondition "next >= 0"
    }

    interface Callback {
        //@ ensures \result >= 0;
        int badRunsAtAnyTime();
    }

    static class Taking implements Callback {
        public int badRunsAtAnyTime() { return Ids.okTake(); } // FAILS precondition "next >= 0"
    }

    enum Coin {
        PENNY(1), NICKEL(5);

        final int cents; //@ invariant cents > 0;

        //@ requires cents > 0;
        Coin(int cents) { this.cents = cents; }

        //@ ensures \result > 0;
        /*@ pure @*/ int okValue() { return cents; }
    }

    //@ ensures \result > 0;
    static int okValueOfAConstant() { return Coin.PENNY.okValue(); }

    enum Tally {
        ONLY;

        int count; //@ invariant count >= 0;

        //@ ensures \result >= 0;
        /*@ pure @*/ int okCount() { return count; }
    }

    //@ requires true;
    static int badConstantMayChange() { return Tally.ONLY.okCount(); } // FAILS precondition

    interface Positive {
        //@ ensures \result > 0;
        /*@ pure @*/ int value();
    }

    record Amount(int value) implements Positive {
        //@ invariant value > 0;

        //@ requires value > 0;
        Amount {}

        //@ ensures \result >= 0;
        /*@ pure @*/ int okShare() { return 100 / value; }
    }

    //@ requires amounts.length > 0 && \nonnullelements(amounts);
    static int okShareOfAnElement(Amount[] amounts) { return amounts[0].okShare(); }

    //@ requires true;
    static Amount badConstructs() { return new Amount(0); } // FAILS precondition

    interface Stack {
        //@ instance model int size;

        //@ requires size < 10;
        //@ assignable size;
        //@ ensures size == \old(size) + 1;
        void okPush(int item);
    }

    static class ArrayStack implements Stack {
        private int count; //@ in size;
        private final int[] items = new int[10]; //@ maps items[*] \into size;
        //@ represents size = count;
        //@ invariant 0 <= count <= 10 && items.length == 10;

        public void okPush(int item) { items[count++] = item; }
    }

    //@ requires stack.count < 10 && stack.items.length > 0;
    //@ ensures stack.items[0] == \old(stack.items[0]); // FAILS postcondition
    static void badPushKeepsTheItems(ArrayStack stack) {
        Stack seen = stack;
        seen.okPush(1);
    }
}
