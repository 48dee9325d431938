import static java.lang.Math.abs;

/** Claims that the JVM belies, around types, overriding and construction. */
class Soundness {
    static class Animal {
        //@ ensures \result >= 0;
        //@ pure
        int legs() { return 0; }
    }

    static class Dog extends Animal {
        //@ also ensures \result == 4;
        int legs() { return 4; }

        //@ ensures \result;
        boolean badSuperIsAnotherMethod() { return super.legs() == legs(); }
    }

    //@ pure
    static boolean isDog(Animal a) { return a instanceof Dog; }

    //@ requires o instanceof Animal ==> isDog((Animal) o);
    //@ ensures \result;
    static boolean badGuardedCastSaysNothing(Object o) { return o instanceof Animal; }

    enum Sign { PLUS, MINUS }

    //@ requires o.length > 0 && o[0] instanceof String;
    //@ requires o instanceof Sign[] ==> ((Sign[]) o)[0] != null;
    //@ ensures false;
    static void badElementOfAnotherType(Object[] o) {}

    static int pick(Object o) { return 1; }
    static int pick(String s) { return 2; }
    static <T> int pickFor(T t) { return pick(t); }

    //@ ensures \result == 1;
    static int okGenericBodyKeepsItsOverload() { return pickFor("s"); }

    static class Rising { int x = 1; /*@ ensures true; @*/ int get() { return 0; } }

    static class Checked extends Rising {
        //@ invariant x > 0;
        int get() { return x; }
    }

    //@ requires true;
    static int badOverrideAssumesItsInvariant() {
        Checked c = new Checked();
        c.x = -1;
        Rising r = c;
        return r.get(); // FAILS precondition
    }

    //@ ensures true;
    static <T> T same(T t) { return t; }

    //@ requires a.length > 0 && a[0] != null;
    //@ ensures \result > 0;
    static int okGenericBreaksNoInvariant(Checked[] a) { return same(a[0]).x; }

    static class Plain { int share(int k) { return 0; } }

    static class Picky extends Plain {
        //@ also requires k > 0;
        int share(int k) { return 10 / k; } // FAILS division
    }

    static class Counting {
        int calls;
        public int hashCode() { return calls = 1; }
    }

    //@ requires c.calls == 0;
    //@ ensures \result == 0;
    static int badHashCodeMayWrite(Counting c) { c.hashCode(); return c.calls; }

    static int ping(int n) { return n == 0 ? 1 / n : pong(n - 1); }
    static int pong(int n) { return ping(n); }

    //@ ensures true;
    static void mayThrow() { ping(1); }

    //@ normal_behavior ensures true;
    static void badMutualRecursionMayThrow() { mayThrow(); }

    static class Early { Early() { show(); } void show() {} }

    static class Late extends Early {
        String name = "late";

        //@ also ensures true;
        void show() { name.length(); } // FAILS null
    }

    //@ ensures \result == 16777216;
    static double badSwitchConvertsEachArm() { return switch (0) { case 0 -> 16777217; default -> 1f; }; }

    //@ ensures \result;
    static boolean badFoldedIsNotConstant(int z) { return "a" + z * 0 == "a0"; }

    //@ ensures \result;
    static boolean okConstantIsInterned() { final String a = "a"; return a + "b" == "ab"; }

    static boolean mark(int[] a) { a[0] = 1; return true; }

    //@ requires a.length > 0;
    //@ ensures a[0] == 1;
    static void openAssertThatWrites(int[] a) { assert mark(a); }

    //@ pure
    static Object fresh() { return new Object(); }

    //@ ensures fresh() == fresh();
    static void refusedIdentityOfNewObjects() {}

    static void take(int a, int b) {}

    //@ ensures \result == 1;
    static int badLateUnboxing() {
        int x = 0;
        Integer n = null;
        try { take(n, x = 1); } catch (NullPointerException e) {}
        return x;
    }

    //@ ensures \result == 1;
    static int okInaccessibleOverload(Elsewhere e) { return e.pick(abs(-1)); }
}

final class Elsewhere {
    private int pick(int n) { return 2; }
    int pick(long n) { return 1; }
}
