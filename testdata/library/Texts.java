public class Texts {
    //@ ensures \result == n;
    static int okRoundTrip(int n) { return Integer.parseInt(Integer.toString(n)); }

    //@ requires !s.trim().isEmpty();
    //@ ensures \result != ' ';
    static char okTrimmed(String s) { return s.trim().charAt(0); }

    //@ requires !s.isBlank();
    //@ ensures \result > 0;
    static int okNotBlank(String s) { return s.length(); }

    //@ requires s.contains("=");
    //@ ensures \result.length() < s.length();
    static String okKey(String s) { return s.substring(0, s.indexOf("=")); }

    //@ ensures true;
    static String badKey(String s) { return s.substring(0, s.indexOf("=")); }

    //@ requires 0 <= n <= 100;
    //@ ensures \result.length() == 2 * n;
    static String okRepeat(int n) { return "ab".repeat(n); }

    //@ ensures true;
    static String badRepeat(int n) { return "ab".repeat(n); }

    //@ ensures \result;
    static boolean okOrder() { return "apple".compareTo("pear") < 0; }

    //@ ensures \result.equals("AB");
    static String okUpper() { return "ab".toUpperCase(); }

    //@ ensures \result.equals("I");
    static String openTurkish() { return "i".toUpperCase(); }

    //@ requires '0' <= c <= '9';
    //@ ensures \result == c - '0';
    static int okDigit(char c) { return Character.digit(c, 10); }

    //@ ensures \result.length() == s.length() + 1 && \result.charAt(0) == '-';
    static String okInsert(String s) { return new StringBuilder(s).insert(0, '-').toString(); }

    //@ ensures true;
    static void badDelete() { new StringBuilder("ab").delete(3, 4); }
}
