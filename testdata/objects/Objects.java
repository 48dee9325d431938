/** Fields, constructors, inheritance, nested classes, enums, records and generics. */
class Things {
    static final int LIMIT = 10 * 10;
    static int created;
    static final int[] PRIMES = {2, 3, 5};

    static class Cell {
        int value = 7;
        /*@ nullable @*/ Cell next;
    }

    class Inner {
        //@ ensures \result == weight;
        int okOuterField() { return weight; }
    }

    int weight;

    //@ ensures \result == 107;
    static int okInitialisers() { return new Cell().value + LIMIT; }

    //@ ensures \result == 3;
    static int okConstantArray() { return PRIMES.length; }

    //@ ensures a.value == 1; // FAILS postcondition refuted
    static void badFieldsMayAlias(Cell a, Cell b) { a.value = 1; b.value = 2; }

    //@ requires created < LIMIT;
    //@ assignable created;
    //@ ensures created == \old(created) + 1 && \fresh(\result) && \result.next == null;
    static Cell okStaticField() { created++; return new Cell(); }

    //@ ensures \result >= 0;
    static int okListWalk(/*@ nullable @*/ Cell list) {
        int n = 0;
        //@ loop_invariant 0 <= n <= LIMIT;
        for (var c = list; c != null && n < LIMIT; c = c.next) n++;
        return n;
    }

    interface Shape {
        //@ ensures \result >= 3;
        //@ pure
        int sides();
    }

    static final class Square implements Shape {
        //@ also ensures \result == 4;
        public int sides() { return 4; }
    }

    static final class Triangle implements Shape {
        public int sides() { return 3; }
    }

    interface Polygon {
        //@ ensures \result >= 3; // FAILS postcondition refuted
        int badCorners();
    }

    static class Line implements Polygon {
        public int badCorners() { return 1; }
    }

    //@ ensures \result >= 3;
    static int okByInterface(Shape s) { return s.sides(); }

    //@ ensures \result == 0 || \result == 4;
    static int okPattern(Object o) { return o instanceof Square s ? s.sides() : 0; }

    //@ requires true;
    static Square badCast(Shape s) { return (Square) s; } // FAILS cast refuted

    static class Base { int get() { return 1; } }

    static class Derived extends Base { int get() { return 2; } }

    //@ ensures \result == 1; // FAILS postcondition refuted
    static int badMayBeOverridden(Base b) { return b.get(); }

    enum Colour { RED, GREEN, BLUE }

    //@ ensures \result == c.ordinal() + 1;
    static int okSwitchExpression(Colour c) {
        return switch (c) {
            case RED -> 1;
            case GREEN -> { yield 2; }
            case BLUE -> 3;
        };
    }

    //@ ensures \result == 3;
    static int okValues() {
        int n = 0;
        for (Colour c : Colour.values()) n++;
        return n;
    }

    record Point(int x, int y) {}

    //@ ensures \result == b;
    static int okRecord(int a, int b) { return new Point(a, b).y(); }

    static class Box<T> {
        T item;

        //@ ensures this.item == item;
        //@ pure
        Box(T item) { this.item = item; }
    }

    //@ ensures \result == n;
    static int okGenericBox(int n) { return new Box<Integer>(n).item; }

    static int pick(int n) { return 1; }
    static int pick(long n) { return 2; }
    static int pick(Object n) { return 3; }

    //@ ensures \result == 123;
    static int okOverloads() { return 100 * pick('a') + 10 * pick(1L) + pick("s"); }

    //@ requires 0 <= rows && 0 <= columns;
    //@ ensures \result.length == rows;
    //@ ensures (\forall int r, c; 0 <= r < rows && 0 <= c < columns; \result[r][c] == 0);
    static int[][] okMatrix(int rows, int columns) { return new int[rows][columns]; }

    //@ requires \nonnullelements(cells);
    //@ assignable cells[*].value;
    //@ ensures (\forall int k; 0 <= k < cells.length; cells[k].value == 0);
    static void okClearAll(Cell[] cells) {
        //@ loop_invariant (\forall int k; 0 <= k < \count; cells[k].value == 0);
        for (Cell c : cells) c.value = 0;
    }

    //@ requires a.length > 0;
    static void badArrayStore(Object[] a) { a[0] = "s"; } // FAILS array-store

    //@ requires true;
    static void badCovariance() { Object[] a = new String[1]; a[0] = new Object(); } // FAILS array-store refuted

    static class Overdrawn extends IllegalStateException {
        Overdrawn() { super("overdrawn"); }
    }

    //@ ensures \result == 1;
    static int okHierarchy() {
        try {
            throw new Overdrawn();
        } catch (IllegalArgumentException e) {
            return 0;
        } catch (RuntimeException e) {
            return 1;
        }
    }

    //@ ensures \result == 1;
    static int okLambda() {
        Runnable r = () -> {};
        return 1;
    }
}
