import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

class Nested {
    //@ requires 0 <= limit && limit <= 1000;
    static Runnable captured(int limit) {
        return () -> {
            int sum = 0;
            for (int i = 0; i < limit; i++) {
                sum += 2;
            }
            //@ assert sum == 2 * limit;
        };
    }

    //@ ensures \result != null;
    static IntConsumer cleared(int[] cells) {
        return value -> {
            int i = 0;
            while (i < cells.length) {
                cells[i] = value;
                i++;
            }
            //@ assert (\forall int k; 0 <= k && k < cells.length; cells[k] == value);
        };
    }

    static IntUnaryOperator anonymous() {
        return new IntUnaryOperator() {
            //@ also ensures n >= 0 ==> \result == n;
            public int applyAsInt(int n) {
                int i = 0;
                while (i < n) {
                    i++;
                }
                return i;
            }
        };
    }

    //@ requires n >= 0;
    //@ ensures \result == n;
    static int both(int n) {
        Runnable inner = () -> {
            int left = n;
            while (left > 0) {
                left--;
            }
            //@ assert left == 0;
        };
        int i = 0;
        while (i < n) {
            i++;
        }
        return i;
    }

    //@ requires times >= 0 && times <= 1000;
    static void handed(java.util.List<int[]> rows, int times) {
        rows.forEach(row -> {
            int sum = 0;
            for (int i = 0; i < times; i++) {
                sum += 3;
            }
            //@ assert sum == 3 * times;
        });
    }

    int level;

    //@ ensures \result != null;
    Runnable draining() {
        return () -> {
            //@ assume level >= 0;
            while (level > 0) {
                level--;
            }
            //@ assert level == 0;
        };
    }

    static final Object IN_A_FIELD = new Object() {
        //@ requires n >= 0;
        //@ ensures \result == 0;
        int down(int n) {
            while (n > 0) {
                n--;
            }
            return n;
        }
    };
}
