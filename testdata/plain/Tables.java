// FLAGS --all
import java.util.*;

class Tables {
    private static final int[][] NEXT = {{0, 2, 1}, {1, 0, 2}, {2, 1, 0}};
    private static final int[] DAYS = {31, 28, 31};
    private static final String[] NAMES = {"a", "b"};
    private static final int[][] STEPS = {{0, 1}, {1, 0}};
    private static final int[] WRITTEN = {1};
    private static final int[] LET_OUT = {1};
    private static final int[][] ROW_WRITTEN = {{1}};
    private static final Map<Integer, Integer> MADE = make();

    private static final char[] DIGITS = "0123".toCharArray();

    static char okDigit(int x) { return DIGITS[x & 3]; }

    private static Map<Integer, Integer> make() {
        Map<Integer, Integer> made = new HashMap<>();
        return Collections.unmodifiableMap(made);
    }

    static boolean okMade(int key) { return MADE.containsKey(key); }

    static int okTwoSteps(int x) { return NEXT[NEXT[0][x & 1]][2]; }

    static int okDays(int x) { return 1 / DAYS[x & 1] + NAMES[x & 1].length(); }

    static int badDays(int x) {
        return DAYS[x & 3]; // FAILS index refuted
    }

    static int okSteps() {
        int sum = 0;
        for (int[] step : STEPS) {
            sum += step[0] + step[1];
        }
        return sum;
    }

    static int[] spoil() {
        if (WRITTEN.length > 0) (WRITTEN)[0]--;
        for (int[] row : ROW_WRITTEN) {
            if (row != null && row.length > 0) row[0] = 0;
        }
        return LET_OUT;
    }

    static int openWritten() { return WRITTEN.length == 0 ? 0 : 1 / WRITTEN[0]; } // FAILS division

    static int openLetOut() { return LET_OUT.length == 0 ? 0 : 1 / LET_OUT[0]; } // FAILS division

    static int openRowWritten() {
        boolean isEmpty = ROW_WRITTEN.length == 0 || ROW_WRITTEN[0] == null || ROW_WRITTEN[0].length == 0;
        return isEmpty ? 0 : 1 / ROW_WRITTEN[0][0]; // FAILS division
    }
}
