import java.util.*;

// A run starts from objects that can exist. `unproved` marks a failure that only impossible objects show.
class RealInputs {
    static class Week {
        final int[] days = new int[7];
        final int limit;
        private int slack = 3;
        Week() { limit = twice(5); }
        static int twice(int n) { return 2 * n; }

        //@ requires 0 <= i && i <= 7;
        int badDay(int i) { return days[i]; } // FAILS index refuted
        //@ ensures \result == 10; // FAILS postcondition unproved
        int openLimit() { return limit; }
        //@ ensures \result == 11; // FAILS postcondition refuted
        int badLimit() { return limit; }
        //@ requires true;
        int openSlack() { return 6 / slack; } // FAILS division unproved
    }

    static class Ring {
        final int[] slots;
        final int mask;
        int at;
        //@ invariant 0 <= at;
        //@ requires 0 < n && n < 1000;
        Ring(int n) { slots = new int[n]; mask = n - 1; }

        //@ requires true;
        int openLast() { return slots[mask]; } // FAILS index unproved
        //@ requires true;
        int badPeek() { return slots[at]; } // FAILS index refuted
        //@ requires mask == 37;
        int badFar() { return slots[38]; } // FAILS index refuted
    }

    static class Account {
        int balance;
        String owner = "nobody";
        final Map<String, String> notes = new HashMap<>();
        Runnable listener = () -> { };
        //@ invariant 100 <= balance; // FAILS class-invariant refuted
        //@ ensures balance == 100;
        Account() { balance = 100; }

        //@ requires 0 < amount;
        void badWithdraw(int amount) { balance -= amount; }
    }

    //@ requires all.length > 1 && all[0] != null;
    static int badSecond(Account[] all) { return all[1].balance; } // FAILS null refuted

    //@ requires true;
    static Account badFirst(List<Account> all) { return all.get(0); } // FAILS precondition refuted

    //@ ensures \result > 1; // FAILS postcondition refuted
    static int badCount(Account[] all) { return all.length; }

    static class Tables {
        static final int[] PRIMES = {2, 3, 5};
        static final int SIZE = Week.twice(2);
        static int calls;

        //@ requires 0 <= i && i < SIZE;
        static int badPrime(int i) { return PRIMES[i]; } // FAILS index refuted
        //@ requires true;
        static int openShare() { return 8 / SIZE; } // FAILS division unproved
        //@ ensures calls != 77 * SIZE; // FAILS postcondition refuted
        static void badCalls() { }
    }

    enum Coin {
        PENNY(1), DIME(10), TOKEN(0);
        final int cents;
        Coin(int cents) { this.cents = cents; }
    }

    //@ requires true;
    static int badCoins(Coin c) { return 100 / c.cents; } // FAILS division refuted
    //@ requires c != Coin.TOKEN;
    static int openCoins(Coin c) { return 100 / c.cents; } // FAILS division unproved

    record Range(int from, int to) {
        Range {
            if (from >= to) throw new IllegalArgumentException();
        }
    }

    //@ ensures \result; // FAILS postcondition unproved
    static boolean openOrdered(Range r) { return r.from() < r.to(); }
    //@ ensures \result; // FAILS postcondition refuted
    static boolean badPositive(Range r) { return r.from() != 41; }

    static class Buffer {
        private int[] data = new int[2];
        void grow() { data = new int[4]; }

        //@ requires other.length > 0;
        //@ ensures \result == 1; // FAILS postcondition unproved
        int openApart(int[] other) {
            if (data.length == 0) return 1;
            data[0] = 1;
            other[0] = 2;
            return data[0];
        }
    }

    static class Ticket {
        static int next;
        final int id;
        Ticket() { id = next; next = 5; }
        //@ ensures \result > 0; // FAILS postcondition refuted
        int badId() { return id; }
    }

    static class Even {
        final int n;
        private Even(int n) { this.n = n; }
        static Even of(short half) { return new Even(2 * half); }

        //@ ensures \result == 0; // FAILS postcondition unproved
        int openRest() { return n % 2; }
        //@ ensures \result == 0; // FAILS postcondition refuted
        int badRest() { return n % 4; }
    }
}
