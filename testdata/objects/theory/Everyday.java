import java.util.*;

/** Correct classes as people write them. */
class Everyday {
    static class Buffer {
        private int[] items = new int[4];
        private int size; //@ invariant 0 <= size <= items.length && items.length > 0;

        //@ requires size < 1000;
        //@ ensures size == \old(size) + 1;
        void okAdd(int v) {
            if (size == items.length) grow();
            items[size++] = v;
        }

        private void grow() { if (items.length < 2000) items = Arrays.copyOf(items, 2 * items.length); }
    }

    static class Node {
        int value; //@ invariant value >= 0;
        /*@ nullable @*/ Node next;

        //@ requires value >= 0;
        Node(int value, /*@ nullable @*/ Node next) { this.value = value; this.next = next; }
    }

    static class Stack {
        private /*@ nullable @*/ Node top;
        private int size; //@ invariant size >= 0 && (top == null ==> size == 0);

        //@ requires v >= 0 && size < 1000;
        void okPush(int v) { size++; top = new Node(v, top); }

        //@ ensures \result >= 0;
        int okMax() {
            int best = 0;
            //@ maintaining best >= 0;
            for (Node n = top; n != null; n = n.next) if (n.value != 7) best = n.value;
            return best;
        }

        void okClearValues() {
            //@ maintaining true;
            for (Node n = top; n != null; n = n.next) n.value = 0;
        }
    }

    static class Tree {
        final int depth; //@ invariant depth >= 0;
        final String label;
        /*@ nullable @*/ Tree left;

        //@ requires depth >= 0;
        Tree(int depth) {
            left = depth > 0 ? new Tree(depth - 1) : null;
            this.depth = depth;
            label = "t";
        }

        //@ ensures \result >= 0;
        int okWidth() { return label.length(); }
    }

    static class Shape {
        protected int w = 1, h = 1; //@ invariant w > 0 && h > 0;

        //@ requires v > 0;
        //@ assignable w, h;
        //@ ensures w == v;
        void okSetWidth(int v) { w = v; }
    }

    static class Square extends Shape {
        //@ invariant w == h;

        void okSetWidth(int v) { super.okSetWidth(v); h = v; }
    }

    static class Account {
        private int balance; //@ invariant 0 <= balance <= 1000000;

        //@ requires 0 <= n <= balance;
        //@ assignable balance;
        //@ ensures balance == \old(balance) - n;
        void okWithdraw(int n) { balance -= n; }

        //@ requires 0 <= n <= 1000000 - balance;
        //@ assignable balance;
        //@ ensures balance == \old(balance) + n;
        void okDeposit(int n) { balance += n; }

        //@ requires to != this && 0 <= n <= balance && n <= 1000000 - to.balance;
        //@ ensures balance + to.balance == \old(balance + to.balance);
        void okTransfer(Account to, int n) { balance -= n; to.okDeposit(n); }
    }

    static class Failure extends Exception {
        final String detail;

        //@ requires true;
        Failure(String detail) { super("failed"); this.detail = detail; }

        public String getMessage() { return detail; }
    }

    static class Point {
        final int x; //@ invariant x >= 0;

        //@ requires x >= 0;
        Point(int x) { this.x = x; }

        public boolean equals(/*@ nullable @*/ Object o) { return o instanceof Point p && p.x == x; }

        public int hashCode() { return x; }

        public String toString() { return "(" + x + ")"; }

        //@ ensures \result.x >= 0;
        static Point okNearest(ArrayList<Point> all, Point p) {
            System.out.println("looking for " + p);
            return all.contains(p) ? p : new Point(0);
        }
    }
}
