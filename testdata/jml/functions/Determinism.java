// FLAGS --timeout 2
// A method is a function only if all that it may run is deterministic.
import java.util.*;

public class Determinism {
    static class Clock {
        /*@ pure @*/ long now() { return 0; }
    }

    static class WallClock extends Clock {
        long now() { return System.nanoTime(); }
    }

    static final class StoppedClock extends Clock { }

    //@ ensures \result;
    static boolean badOverrideReadsClock(Clock c) { return c.now() == c.now(); }

    //@ ensures \result;
    static boolean okOtherSubclass(StoppedClock c) { return c.now() == c.now(); }

    static /*@ pure @*/ long read(Clock c) { return c.now(); }

    //@ ensures \result;
    static boolean badOverrideOfCallee(Clock c) { return read(c) == read(c); }

    //@ ensures c.now() == c.now();
    static void refusedInAnnotation(Clock c) { }

    //@ ensures \result == c.now();
    static /*@ pure @*/ long refusedAsDefinition(Clock c) { return c.now(); }

    static /*@ pure @*/ int roll(Random r) { return r.nextInt(6); }

    //@ ensures \result;
    static boolean badRandom(Random r) { return roll(r) == roll(r); }

    //@ requires roll(r) == 3; ensures roll(r) == 3;
    static void refusedRandom(Random r) { }

    //@ assignable \nothing;
    static double noise() { return Math.random(); }

    //@ ensures noise() < 0.5 || noise() >= 0.5;
    static void refusedWritesNothing() { }

    static /*@ pure @*/ Object make() { return new Object(); }

    //@ ensures make().hashCode() == make().hashCode();
    static void refusedHashOfNew() { }

    //@ ensures System.identityHashCode(make()) == System.identityHashCode(make());
    static void refusedIdentityOfNew() { }

    //@ ensures (b ? make() : make()) == make();
    static void refusedEitherNew(boolean b) { }

    //@ ensures make().equals(make());
    static void refusedNewEqualsNew() { }

    static /*@ pure @*/ int matches(Object a, Object b) { int n = 0; if (a == b) n++; return n; }

    //@ requires matches(make(), make()) == 0; ensures (\let Object m = make(); matches(m, m) == 0);
    static void refusedOneNewOrTwo() { }

    //@ ensures s.trim().equals(s.trim());
    static void okEqualValues(String s) { }

    interface Source {
        /*@ pure @*/ long next();
    }

    static Source clock() { return System::nanoTime; }

    //@ ensures \result;
    static boolean badMethodReference(Source s) { return s.next() == s.next(); }

    static class Stamped {
        long at = System.nanoTime();

        /*@ pure @*/ Stamped() { }
    }

    static /*@ pure @*/ long stamp() { return new Stamped().at; }

    //@ ensures \result;
    static boolean badFieldInitialiser() { return stamp() == stamp(); }

    //@ ensures \result;
    static boolean badTwoNew() { return make() == make(); }

    static /*@ pure @*/ Object[] wrapped() { return new Object[] {new Object()}; }

    //@ requires wrapped().length == 1; ensures wrapped()[0] == wrapped()[0];
    static void refusedInsideNew() { }

    static /*@ pure @*/ int spelled() { return ("" + new int[0]).hashCode(); }

    //@ ensures \result;
    static boolean badSpelledArray() { return spelled() == spelled(); }

    static /*@ pure @*/ int hashOfCopy(String s) { return s.toCharArray().hashCode(); }

    //@ ensures \result;
    static boolean badLibraryMakesIt(String s) { return hashOfCopy(s) == hashOfCopy(s); }

    static final class Moody {
        /*@ pure @*/ public int hashCode() { return (int) (System.nanoTime() % 1000); }
    }

    //@ ensures \result;
    static boolean badCalledBack(List<Moody> l) { return l.hashCode() == l.hashCode(); }

    //@ ensures \result;
    static boolean badThroughObjects(Moody m) { return Objects.hashCode(m) == Objects.hashCode(m); }

    //@ ensures \result;
    static boolean okStringHash(String s) { return s.hashCode() == s.hashCode(); }

    static /*@ pure @*/ int logged(int x) { System.out.println(x); return x / 2; }

    //@ ensures \result == logged(x);
    static int okPrints(int x) { return logged(x); }

    static /*@ pure @*/ int width(int x) { StringBuilder b = new StringBuilder(); b.append(x); return b.length(); }

    //@ ensures \result == width(x);
    static int okOwnBuilder(int x) { return width(x); }

    static /*@ pure @*/ boolean isInhabited(List<String> l) { Iterator<String> i = l.iterator(); return i.hasNext(); }

    //@ ensures isInhabited(l) == isInhabited(l);
    static void okOwnIterator(List<String> l) { }

    //@ requires isInhabited(l); ensures isInhabited(l);
    static void openIteratedChanges(ArrayList<String> l) { l.clear(); }

    static class Cell {
        int a, b, c;
        Object held = "";

        /*@ pure @*/ int get() { return a; }

        /*@ pure @*/ Object held() { return held; }
    }

    static class OtherCell extends Cell {
        int get() { return b; }
    }

    //@ requires x.get() == 1; ensures x.get() == 1;
    static void badOverrideReadsIt(Cell x) { x.b = 5; }

    //@ requires x.get() == 1; ensures x.get() == 1;
    static void okNoOverrideReadsIt(Cell x) { x.c = 5; }

    //@ ensures \result == x.held();
    static Object okSameObject(Cell x) { return x.held(); }
}
