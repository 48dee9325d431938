import java.util.*;
import java.util.function.*;

// Inputs that take more than one constructor call to make, or that a test must stand in for.
class RealCorners {
    static class Service {
        final Map<String, String> cache;
        final Supplier<String> source;
        final java.math.BigDecimal rate;
        int hits;
        Service(Map<String, String> cache, Supplier<String> source, java.math.BigDecimal rate) {
            this.cache = cache;
            this.source = source;
            this.rate = rate;
        }
        //@ requires true;
        int badRatio(int all) { return all % hits; } // FAILS division refuted
    }

    static class Failure extends RuntimeException {
        final int code;
        Failure(String message, int code) { super(message); this.code = code; }
        //@ requires true;
        int badClass() { return 100 / code; } // FAILS division refuted
    }

    static class Person {
        private final String name;
        private final int age;
        Person(String name, int age) {
            this.name = Objects.requireNonNull(name);
            if (age < 0) throw new IllegalArgumentException("age " + age);
            this.age = age;
        }
        //@ requires true;
        char badInitial() { return name.charAt(0); } // FAILS precondition refuted
        //@ requires true;
        int openShare() { return 100 / (age % 200 + 1); } // FAILS division unproved
    }

    static class Vector {
        private final int[] parts;
        Vector(int[] parts) { this.parts = parts.clone(); }
        //@ requires true;
        int badInverse() { return parts.length == 0 ? 0 : 1 / parts[0]; } // FAILS division refuted
    }

    static class Weights {
        private final int[] table = {1, 2, 4};
        private final List<String> none = new ArrayList<>();
        //@ requires 0 <= i && i < 3;
        int openShare(int i) { return 8 / table[i]; } // FAILS division unproved
        //@ requires true;
        int openEmpty() { return 8 / (1 - none.size()); } // FAILS division unproved
    }

    static class Chain {
        static class Link {
            int value;
            Link previous = this, next = this;
        }
        private final Link sentinel = new Link();
        private int size;
        //@ private invariant size >= 0; // FAILS class-invariant refuted
        //@ requires true;
        void badRemove() { sentinel.next = sentinel.next.next; size--; }
    }

    static class Registry {
        private static int issued;
        final int id = issued++;
        int uses;
    }
    //@ requires a != b;
    static int badUses(Registry a, Registry b) { return a.id / b.uses; } // FAILS division refuted

    static class Singleton {
        static final Singleton ONE = new Singleton();
        int calls;
        private Singleton() { }
        //@ requires true;
        int badRate() { return 1 / calls; } // FAILS division refuted
    }

    static class Base {
        final int size;
        Base(int size) { this.size = size; }
    }
    static final class Pair extends Base {
        Pair() { this(1); }
        private Pair(int half) { super(2 * half); }
        //@ requires true;
        int openHalf() { return 4 / size; } // FAILS division unproved
        //@ requires true;
        int badRest() { return 4 / (size % 2); } // FAILS division refuted
    }

    enum Operation {
        ADD("+", 1) { int apply(int a) { return a; } },
        NONE("", 0) { int apply(int a) { return 0; } };
        final String sign;
        final int arity;
        Operation(String sign, int arity) { this.sign = sign; this.arity = arity; }
        abstract int apply(int a);
        //@ requires true;
        char badSign() { return sign.charAt(0); } // FAILS precondition refuted
    }

    record Scaled(int n) {
        Scaled { n = n % 100 * 2; }
    }
    //@ requires true;
    static int badScaled(Scaled s) { return 1 / (s.n() % 1000 - 4); } // FAILS division refuted
    //@ requires true;
    static int openScaled(Scaled s) { return 1 / (s.n() % 1000 - 3); } // FAILS division unproved

    record Team(List<String> names, int[] scores) { }
    //@ requires true;
    static int badScore(Team t) { return t.names().isEmpty() ? 0 : t.scores()[0]; } // FAILS index refuted

    static class Wallet {
        int coins = 50;
        //@ invariant 50 <= coins && coins <= 60; // FAILS class-invariant refuted
    }
    static class Owner {
        Wallet wallet = new Wallet();
        /*@ nullable @*/ Owner partner;
        int age;
    }
    //@ requires all.size() == 2 && all.get(1) != null;
    static int badPartner(List<Owner> all) { return all.get(1).partner.age; } // FAILS null refuted
    //@ requires true;
    static int badCoins(Owner o) { return 1 / (o.wallet.coins - 57); } // FAILS division refuted
    static Wallet spare = new Wallet();
    //@ requires true;
    static void badSpend() { spare.coins--; }

    static class Table {
        final int[] buckets = new int[1024];
        final long seed = 31L << 40;
        //@ requires hash >= 0;
        int badBucket(int hash) { return buckets[hash % 1025]; } // FAILS index refuted
    }
}
