import java.util.function.*;

public class LocalClasses {
    int count;

    static abstract class Shape {
        int sides;
        Shape(int sides) { this.sides = sides; }
        int area() { return 0; }
    }

    static class Eager {
        int seen;
        Eager() { seen = peek(); }
        int peek() { return 0; }
    }

    //@ ensures \result == n;
    static int okAnonymous(int n) {
        IntSupplier s = new IntSupplier() { public int getAsInt() { return n; } };
        return s.getAsInt();
    }

    //@ ensures \result == 0;
    static int badOverride() { Shape s = new Shape(3) { int area() { return 6; } }; return s.area(); }

    //@ ensures \result == 3;
    static int okSuperArguments() { Shape s = new Shape(3) {}; return s.sides; }

    //@ ensures \result == 2;
    static int okState() {
        var c = new Object() { int n = 1; void next() { n++; } };
        c.next();
        return c.n;
    }

    //@ ensures \result == 0;
    static int badInitialiser() { int[] a = {0}; new Object() { { a[0] = 1; } }; return a[0]; }

    //@ ensures \result == 0;
    static int openCapturedBeforeSuper(int n) { return new Eager() { int peek() { return n; } }.seen; }

    //@ ensures count == 4;
    void okOuterField() { Runnable r = new Runnable() { public void run() { count = 4; } }; r.run(); }

    //@ ensures count == 4;
    void badShadowed() { Runnable r = new Runnable() { int count; public void run() { count = 4; } }; r.run(); }

    //@ ensures \result == n;
    static int okLocalClass(int n) { class Box { int get() { return n; } } return new Box().get(); }

    //@ ensures \result == n;
    static int okLocalSubclass(int n) {
        class Base { int get() { return n; } }
        class Derived extends Base {}
        Supplier<Derived> make = Derived::new;
        Derived made = make.get();
        return n;
    }

    //@ ensures \result == n;
    static int okMadeInLambda(int n) {
        final class Box { int get() { return n; } }
        IntSupplier f = () -> new Box().get();
        return f.getAsInt();
    }

    //@ ensures \result == n;
    static int okMadeByItself(int n) {
        final class Box { int get() { return n; } Box other() { return new Box(); } }
        return new Box().other().get();
    }

    //@ ensures \result == n;
    static int okMemberOfLocal(int n) {
        final class Box { final class Lid { int get() { return n; } } }
        return new Box().new Lid().get();
    }

    //@ ensures \result == 3;
    static int okLocalRecord() { record Pair(int a, int b) {} Pair p = new Pair(1, 2); return p.a() + p.b(); }

    //@ ensures \result == 1;
    static int okLocalEnum() { enum Side { LEFT, RIGHT } return Side.RIGHT.ordinal(); }

    enum Operation {
        ADD { int apply(int x) { return 1; } },
        NONE;
        int apply(int x) { return 0; }
    }

    //@ ensures \result == 0;
    static int openConstantBody() { return Operation.ADD.apply(1); }

    //@ ensures \result;
    static boolean openConstantClass() { return Operation.ADD.getClass() == Operation.class; }

    //@ ensures \result;
    static boolean badAnonymousClass() { return (Object) new Object() {}.getClass() == Object.class; }

    //@ ensures \result;
    static boolean badTwoAnonymous() { return (Object) new Object() {}.getClass() == new Object() {}.getClass(); }

    //@ ensures \result;
    static boolean okArrayClass() { return new int[0].getClass() == int[].class; }

    //@ ensures \result;
    static boolean openArrayClass(Object[] a) { return a.getClass() == Object[].class; }

    //@ ensures \result;
    static boolean okPrimitiveClasses() { return (Object) int.class != long.class && (Object) int.class != Integer.class; }

    //@ ensures \result;
    static boolean openTypeField() { return int.class != Integer.TYPE; }

    //@ ensures \result;
    static boolean openErased() {
        return (Object) new java.util.ArrayList<String>().getClass() != new java.util.ArrayList<Long>().getClass();
    }

    //@ ensures \result;
    static boolean okClassIsClass() { Object o = String.class; return o instanceof Class; }

    //@ ensures \result;
    static boolean openClassIsNoObject(Object o) { return o != String.class; }

    //@ requires 0 < n < 100;
    static IntSupplier okContractInside(int n) {
        return new IntSupplier() {
            //@ also ensures \result == n;
            public int getAsInt() {
                int i = 0;
                //@ maintaining 0 <= i <= n;
                while (i < n) i++;
                return i;
            }
        };
    }

    static Object history() {
        return new Object() {
            int calls = 0;
            //@ ensures \result == 0;
            int openFirst() { return calls++ % 2; }
        };
    }

    //@ requires n > 0;
    static void twoInstances(int n) {
        class Node {
            int get() { return n; }
            //@ ensures \result == n;
            int openOther(Node other) { return other.get(); }
        }
    }

    static Object inConstructorOfLocal(int n) {
        class Cell {
            int v;
            //@ ensures v == n;
            Cell() { v = n; }
            //@ ensures v == 0; // FAILS
            Cell(int unused) { v = n; }
        }
        return new Cell();
    }

    final Object inField = new Object() {
        //@ ensures \result == 1;
        int badInField() { return 0; }
    };

    static {
        new Object() {
            //@ ensures \result == 1;
            int badInBlock() { return 0; }
        };
    }

    enum Rule {
        ONE {
            //@ ensures \result == 1;
            int badInConstant() { return 0; }
        };
    }

    static void deep() {
        class Outer {
            Object field = new Object() {
                //@ ensures \result == 1;
                int badInLocalField() { return 0; }
            };
            void method() {
                class Inner {
                    //@ ensures \result == 1;
                    int badInLocalMethod() { return 0; }
                }
            }
        }
    }
}
