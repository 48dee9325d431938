public class Prologue {
    static class Base {
        int size;
        //@ requires size > 0;
        //@ ensures this.size == size;
        Base(int size) { this.size = size; }
    }

    static class Checked extends Base {
        //@ ensures size > 0;
        Checked(int n) { int m = n > 0 ? n : 1; super(m); }

        //@ ensures size > 0;
        Checked(long n) {
            int m = n > 0 ? 1 : 0;
            super(m); // FAILS precondition
        }
    }

    static class Early {
        int x;
        //@ ensures x == 3;
        Early() { x = 3; super(); }

        //@ ensures x == 0;
        Early(int n) { x = 3; this(true); } // FAILS unsupported

        Early(boolean b) {}
    }
}
