import java.util.List;

/** What a callee assumes, its caller must show; and what it may do, its caller must allow for. */
class Modular {
    //@ ensures \fresh(\result);
    static /*@ pure @*/ int[] copy(int[] a) { return a.clone(); }

    //@ ensures \fresh(\result);
    static /*@ pure @*/ int[][] square() { return new int[2][2]; }

    static /*@ pure @*/ Integer boxed(int x) { return x; }

    //@ ensures \result;
    static boolean badTwoClones(int[] a) { return copy(a) == copy(a); }

    //@ ensures \result;
    static boolean badTwoMatrices() { return square() == square(); }

    //@ ensures \result;
    static boolean badTwoBoxes() { return boxed(1000) == boxed(1000); }

    static class Zero { /*@ pure @*/ int of(int x) { return 0; } }

    static class Positive extends Zero {
        //@ also requires x > 0; ensures \result == x;
        /*@ pure @*/ int of(int x) { return x > 0 ? x : 0; }
    }

    //@ ensures p.of(-1) == -1;
    static void badOutsideTheCase(Positive p) {}

    //@ requires a.length > 0; assignable a[0];
    static void mark(int[] a) { a[0] = 7; }

    //@ assignable \nothing;
    static void markOwn() { mark(new int[1]); }

    static class Marker {
        //@ requires a.length > 0;
        Marker(int[] a) { markOwn(); mark(a); }
    }

    //@ ensures \result == 0;
    static int badWriteOfConstructor() {
        int[] a = new int[1];
        new Marker(a);
        return a[0];
    }

    static class Template {
        int first = prepare();

        final int prepare() { return step(); }

        //@ requires true;
        int step() { return 0; }
    }

    static class Steps extends Template {
        int[] steps = {1};

        int step() { return steps.length; } // FAILS null
    }

    //@ requires list.size() > 0;
    static <T> T first(List<T> list) { return list.get(0); }

    //@ requires true;
    static int okGenericArm(List<Integer> list) { return list.isEmpty() ? 0 : first(list); }
}
