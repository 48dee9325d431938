import java.util.*;
import java.util.function.*;

// Everyday faults, each of which has a run.
class RealPrograms {
    static class Node {
        final int value;
        /*@ nullable @*/ Node next;
        //@ invariant next != null ==> value <= next.value; // FAILS class-invariant refuted
        //@ ensures this.value == value && next == null;
        Node(int value) { this.value = value; }

        //@ requires true;
        void badLink(Node other) { next = other; }
        //@ requires next != null;
        int badThird() { return next.next.value; } // FAILS null refuted
    }

    static class Cons {
        final int head;
        final /*@ nullable @*/ Cons tail;
        final int length;
        Cons(int head, /*@ nullable @*/ Cons tail) {
            this.head = head;
            this.tail = tail;
            length = tail == null ? 1 : tail.length % 1000 + 1;
        }
        //@ ensures \result < 3; // FAILS postcondition refuted
        int badLength() { return length; }
    }

    static class Stack {
        private int[] items = new int[4];
        private int size;
        //@ private invariant 0 <= size && size <= items.length; // FAILS class-invariant refuted

        //@ requires true;
        void badPush(int x) { items[size++] = x; } // FAILS index refuted
        //@ requires true;
        void badDrop() { size--; }
    }

    static class Tree {
        int key;
        /*@ nullable @*/ Tree left, right;
        //@ invariant left != null ==> left.key < key; // FAILS class-invariant refuted
        //@ invariant right != null ==> key < right.key; // FAILS class-invariant refuted

        //@ requires true;
        void badMirror() { Tree t = left; left = right; right = t; }
    }

    abstract static class Shape {
        final String name;
        Shape(String name) { this.name = name; }
        abstract int sides();
    }
    static class Circle extends Shape {
        Circle() { super("circle"); }
        int sides() { return 0; }
    }
    static class Polygon extends Shape {
        int corners = 3;
        //@ invariant corners >= 3; // FAILS class-invariant refuted
        Polygon() { super("polygon"); }
        int sides() { return corners; }
        //@ requires true;
        void badCut() { corners--; }
    }

    //@ requires true;
    static int badAngle(Shape s) { return 360 / s.sides(); } // FAILS division refuted
    //@ requires true;
    static int badCast(Shape s) { return ((Polygon) s).corners; } // FAILS cast refuted
    //@ requires true;
    static char badLetter(Shape s) { return s.name.charAt(6); } // FAILS precondition refuted

    static class Counter {
        int count;
        //@ invariant count >= 0; // FAILS class-invariant refuted
        //@ requires count < 1000;
        void badBump() { count++; }
    }
    static class Capped extends Counter {
        //@ invariant count <= 12; // FAILS class-invariant refuted
    }

    static class Pool {
        static int free = 4, used;
        //@ static invariant 0 <= free && 0 <= used && free + used == 4; // FAILS class-invariant refuted
        //@ requires true;
        static void badTake() { free--; used++; }
    }

    static class Config {
        static final Config DEFAULT = new Config(0);
        final int retries;
        Config(int retries) { this.retries = retries; }
    }
    static class Client {
        final Config config = Config.DEFAULT;
        //@ requires true;
        int badDelay() { return 1000 / config.retries; } // FAILS division refuted
    }

    enum Level { LOW, MID, HIGH }
    static class Gauge {
        final int[] counts = new int[2];
        Level level = Level.LOW;
        //@ requires true;
        int badCount() { return counts[level.ordinal()]; } // FAILS index refuted
        //@ ensures \result > 0; // FAILS postcondition refuted
        int badWeight() { return switch (level) { case LOW -> 1; case MID -> 2; case HIGH -> 0; }; }
    }

    record Point(int x, int y) { }
    record Segment(Point from, Point to, String label) { }
    //@ requires true;
    static int badSlope(Segment s) { return s.from().x() == 3 ? 1 / s.to().y() : 0; } // FAILS division refuted

    //@ requires 0 <= n && n < 100;
    //@ ensures \result > n; // FAILS postcondition refuted
    static int badLambda(int n) { IntUnaryOperator f = x -> x * 2; return f.applyAsInt(n); }

    static class Cart {
        private final List<Integer> prices = new ArrayList<>();
        private final StringBuilder log = new StringBuilder();
        private final Random random = new Random();
        void add(int price) { prices.add(price); }
        //@ requires true;
        int badAverage(int total) { return total % prices.size(); } // FAILS division refuted
        //@ ensures \result < 2; // FAILS postcondition refuted
        int badSize() { return prices.size(); }
    }

    static class Bank {
        final Counter visits;
        Counter[] desks = new Counter[0];
        Bank(Counter visits) { this.visits = visits; }
        //@ requires true;
        void badLeave() { visits.count--; }
        //@ requires desks.length > 0 && desks[0] != null;
        void badReset() { desks[0].count = -1; }
    }

    static class Grid {
        final int[][] cells;
        final int width;
        //@ requires 0 < width && width < 9 && 0 < height && height < 9;
        Grid(int width, int height) { this.width = width; cells = new int[height][]; }
        //@ requires 0 <= i && i < width;
        /*@ nullable @*/ int[] badRow(int i) { return cells[i]; } // FAILS index refuted
    }

    static class Box<T> {
        final T content;
        int uses;
        Box(T content) { this.content = content; }
        //@ requires true;
        int badShare() { return 10 / uses; } // FAILS division refuted
    }

    static class Text {
        final int size;
        Text(int size) { this.size = size; }
        class Cursor {
            int at;
            final int start = size;
            //@ ensures \result; // FAILS postcondition refuted
            boolean badInside() { return at < start; }
        }
    }

    static class Interval {
        int low, high;
        //@ invariant low <= high; // FAILS class-invariant refuted
        //@ requires true;
        void badSetLow(int n) { low = n; }
        //@ requires other != this;
        void badMeet(Interval other) { low = Math.max(low, other.low); high = Math.min(high, other.high); }
    }
}
