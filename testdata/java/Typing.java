import static java.lang.Integer.SIZE;

import java.util.*;

/** Java's static types decide overloads, unboxing and scopes. */
class Typing {
    interface I {}
    interface J {}
    static class X implements I, J {}
    static class Y implements I, J {}
    static class OnlyI implements I {}

    static final class Cell<T> {
        T value;
        Cell(T value) { this.value = value; }
        T get() { return value; }
        int put(T t) { return 1; }
        int put(Number n) { return 2; }
        Cell<String> named() { return new Cell<>("s"); }
        final class View { T get() { return value; } }
    }

    static <T> T same(T t) { return t; }
    static <T> /*@ nullable @*/ T nothing() { return null; }
    static <T> T second(T first, T... rest) { return rest[0]; }
    static int text(/*@ nullable @*/ String s) { return 1; }
    static int text(/*@ nullable @*/ Object o) { return 2; }
    static int isJ(J j) { return 1; }
    static int isJ(Object o) { return 2; }
    static int numbers(List<Number> list) { return 1; }
    static int numbers(Object o) { return 2; }
    static <T extends I & J> int both(T t) { return 1; }
    static int both(Object o) { return 2; }
    static int count(Object... all) { return all.length; }

    //@ requires strings.size() > 0 && integers.size() > 0;
    String badTypeArgumentOfOneArm(boolean b, List<String> strings, List<Integer> integers) {
        Object o = (b ? strings : integers).get(0);
        return (String) o; // FAILS cast
    }

    //@ requires true;
    String badSpreadArgument() {
        Object o = second("s", 1);
        return (String) o; // FAILS cast
    }

    //@ ensures \result == 2;
    int okWrittenTypeArgument() { return text(Typing.<Object>same("s")); }

    //@ ensures \result == 1;
    int okDiamond() { return text(new Cell<>("s").get()); }

    //@ ensures \result == 2;
    int okRawReceiver() {
        Cell raw = new Cell<>("s");
        return text(raw.named().get());
    }

    //@ ensures \result == 1;
    int okMostSpecificForTheReceiver(Cell<Integer> cell, Integer i) { return cell.put(i); }

    //@ ensures \result == 3;
    int okJoinOfArrays(boolean b) { return count(b ? new String[3] : new Integer[3]); }

    //@ ensures \result == 2;
    int badIntersection(boolean b) { return isJ(b ? new X() : new Y()); }

    //@ ensures \result == 2;
    int badInferenceFromContext() { return text(nothing()); }

    //@ ensures \result == 1;
    int badOtherTypeArgument(List<Integer> list) { return numbers(list); }

    //@ ensures \result == 1;
    int badSecondBoundOfParameter() { return both(new OnlyI()); }

    //@ ensures \result == 2;
    <T extends I & J> int badSecondBoundOfArgument(T t) { return isJ(t); }

    //@ ensures \result == 2;
    int badArgumentOfOuterClass(Cell<String>.View view) { return text(view.get()); }

    //@ ensures !(\result instanceof Integer);
    Object badGenericArm() { return true ? same(1) : same(2.0); }

    //@ ensures \result == 16777216.0;
    double refusedRoundingOfArm() {
        int i = 16777217;
        return true ? i : 0f;
    }

    static int fails() { throw new IllegalStateException(); }

    //@ requires true;
    int badUnboxingBeforeOperand() {
        Integer none = null;
        return none + fails(); // FAILS null
    }

    //@ requires true;
    int badUnboxingBeforeArgument() {
        Integer none = null;
        return Math.max(none, fails()); // FAILS null
    }

    //@ ensures !\result;
    boolean badConstantWithFloat() { return "a" + 1.5 == "a1.5"; }

    //@ ensures \result; // FAILS postcondition unproved
    boolean badSharedBoxes() { // true on the JVM, so no failing run may be claimed
        Object a = 1, b = 1;
        return a == b;
    }

    //@ ensures \result != 32;
    int badPatternBesideImport(Object o) {
        if (o instanceof Integer SIZE) {}
        return SIZE;
    }

    //@ requires a instanceof Integer;
    //@ ensures \result == a;
    Object okPatternOfOneArm(Object a, Object b) {
        return !(a instanceof Integer x) ? (b instanceof Integer x ? x : b) : x;
    }

    //@ requires s.length() > 1;
    //@ ensures s.substring(1) == s.substring(1);
    void refusedCreatedByLibrary(String s) {}

    //@ ensures random.nextInt() == random.nextInt(); // ERROR "is not `pure`"
    void badErraticLibraryCall(Random random) {}

    //@ ensures \result == 1;
    int badEscapedLineEnd() {
        int x = 1; // \u005c\\u000a x = 2;
        return x;
    }

    static int[] values() { return new int[5]; }
    static int lastIndexOf(Object o) { return 7; }
    static final int modCount = 9;

    enum Single {
        ONE;

        //@ ensures \result == 1;
        static int okOwnValues() { return values().length; }
    }

    static final class Names extends ArrayList<String> {
        //@ ensures \result == 7;
        int badInheritedMethod() { return lastIndexOf("x"); }

        //@ ensures \result == 9;
        int refusedInheritedField() { return modCount; }
    }

    static class Secretive { private static class Limits { static final int MOST = 1; } }
    static class Limits { static final int MOST = 2; }

    static class Heir extends Secretive {
        //@ ensures \result == 2;
        int okPrivateClassIsNotInherited() { return Limits.MOST; }
    }
}
