/** Narrow types, bits, floats, boxes, characters and strings. */
class Numbers {
    //@ ensures \result == -128;
    static int okCompoundAssignmentNarrows() { byte b = 127; b += 1; return b; }

    //@ ensures \result == -3 * 10 - 1;
    static int okDivisionTruncates() { return -7 / 2 * 10 + -7 % 2; }

    //@ requires b != 0;
    static int badDivisionOverflows(int a, int b) { return a / b; } // FAILS overflow refuted

    //@ ensures \result == (long) a * b;
    static long okWideProduct(int a, int b) { return (long) a * b; }

    //@ ensures \result == Integer.MIN_VALUE;
    //@ code_java_math
    static int okWraps() { int n = Integer.MAX_VALUE; return n + 1; }

    //@ ensures \result == n;
    static int okShiftDistanceIsMasked(int n) { return n << 32; }

    //@ ensures \result == b;
    static int okXorSwap(int a, int b) { a ^= b; b ^= a; a ^= b; return a; }

    //@ requires n > 0;
    //@ ensures 0 <= \result < n;
    static int okClearLowestBit(int n) { return n & (n - 1); }

    //@ requires n >= 0;
    //@ ensures 0 <= \result <= n;
    static int okCountBits(int n) {
        int count = 0;
        //@ loop_invariant 0 <= count && 0 <= rest && count + rest <= n;
        //@ decreases rest;
        for (int rest = n; rest != 0; rest >>= 1) count += rest & 1;
        return count;
    }

    //@ ensures \result >= a; // FAILS postcondition refuted
    static int badOrCanBeSmaller(int a, int b) { return a | b; }

    //@ requires 0 <= low <= high;
    //@ ensures low <= \result <= high;
    //@ code_java_math
    static int okUnsignedMidpoint(int low, int high) { return (low + high) >>> 1; }

    //@ ensures \result; // FAILS postcondition refuted
    static boolean badNaN(double d) { return d == d; }

    //@ ensures !\result;
    static boolean okRounding() { return 0.1 + 0.2 == 0.3; }

    //@ requires 0 <= d && d <= 100;
    //@ ensures \result <= d;
    static double okHalf(double d) { return d / 2; }

    //@ ensures \result; // FAILS postcondition
    static boolean badBoxesAreObjects(int n) { Integer a = n, b = n; return a == b; }

    //@ requires true;
    static int badUnboxesNull(/*@ nullable @*/ Integer n) { return n; } // FAILS null refuted

    //@ requires 'a' <= c <= 'z';
    //@ ensures 'A' <= \result <= 'Z';
    static char okUpper(char c) { return (char) (c - 'a' + 'A'); }

    //@ ensures \result == (\num_of int k; 0 <= k < s.length(); s.charAt(k) == ' ');
    static int okCountBlanks(String s) {
        int n = 0;
        //@ loop_invariant 0 <= i <= s.length() && n == (\num_of int k; 0 <= k < i; s.charAt(k) == ' ');
        for (int i = 0; i < s.length(); i++) if (s.charAt(i) == ' ') n++;
        return n;
    }

    //@ ensures \result == 2;
    static int okStringSwitch() {
        switch ("a" + "b") {
            case "a": return 1;
            case "ab": return 2;
            default: return 3;
        }
    }

    //@ ensures \result == x * 1.8 + 32; // FAILS postcondition refuted "NaN"
    static double badNotANumber(double x) { return x * 1.8 + 32; }

    //@ requires letter < 'z';
    //@ ensures \result == letter;
    static char okPostfixUnderACast(char letter) { return (char) letter++; }

    //@ requires 0 <= n < 9;
    //@ ensures \result == -n;
    static int okPostfixUnderASign(int n) { return -n++; }
}
