// FLAGS --timeout 2
// UNWATCHED: model methods, `accessible` and representations are not checked at run time.
// What callers take of a model field or a model method holds of its definition.
public class ModelFields {
    interface Sized {
        //@ instance model int size;
        //@ instance model Object tag;

        //@ assignable size; ensures size == \old(size) + 1;
        void badGrowForEver();

        //@ assignable tag;
        void badDropTag();

        //@ ensures \result == size;
        /*@ pure @*/ int okSize();

        //@ assignable tag;
        void badTouchesSize();
    }

    static class Impl implements Sized {
        int n; //@ in size;
        /*@ nullable @*/ Object t = ""; //@ in tag;
        //@ invariant t != null;
        //@ represents size = n;
        //@ represents tag = t;

        public void badGrowForEver() { n++; }

        public void badDropTag() { t = null; }

        public int okSize() { return n; }

        public void badTouchesSize() { n = 0; }
    }

    //@ requires s.size == 2; ensures \result == 2;
    static int okThroughInterface(Sized s) { return s.okSize(); }

    //@ requires s.size == 2; ensures s.size == 2;
    static void badWrittenUnderAnotherName(Sized s, Impl i) { i.n = 3; }

    //@ requires i.n == 2; ensures \result == 2;
    static int okKnownRepresentation(Impl i) { return i.okSize(); }

    static class Ratio {
        int a, b;
        //@ model int ratio;
        //@ represents ratio = a / b;

        //@ ensures ratio == ratio;
        void badUndefined() { }

        //@ requires b == 1; ensures ratio == a;
        void okDefined() { }
    }

    /*@ requires n >= 0;
      @ model static \bigint sum(int n) { return n == 0 ? 0 : n + sum(n - 1); }
      @
      @ model static boolean liar(int n) { return !liar(n); }
      @
      @ ensures \result > 0;
      @ model static int badPromise(int n) { return n; }
      @*/

    //@ requires n > 0; ensures sum(n) == n + sum(n - 1);
    static void okUnfolds(int n) { }

    //@ ensures \result >= 0;
    static int openLiar(int x) { /*@ assert liar(x) || true; @*/ return x; }

    static class Free {
        static int g;

        //@ heap_free
        static int peek() { return g; }

        //@ requires peek() == 1; ensures peek() == 1;
        static void badHeapFree() { g = 2; }

        //@ accessible \nothing;
        static /*@ pure @*/ int badAccessible() { return g; }

        //@ accessible g;
        static /*@ pure @*/ int okAccessible() { return g; }
    }
}
