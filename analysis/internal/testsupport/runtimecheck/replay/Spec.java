package replay;

import java.math.BigInteger;

/** Arithmetic that never wraps in silence. */
public class Spec {
    /** Quantifiers run over these integers, which cover the indices of all inputs. */
    public static final int LEAST = -8, GREATEST = 160;

    private static BigInteger exact(long left, char operator, long right) {
        BigInteger a = BigInteger.valueOf(left), b = BigInteger.valueOf(right);
        return switch (operator) {
            case '+' -> a.add(b);
            case '-' -> a.subtract(b);
            case '*' -> a.multiply(b);
            default -> a.divide(b);
        };
    }

    public static long unbounded(long a, char operator, long b) {
        BigInteger n = exact(a, operator, b);
        if (n.bitLength() > 63) throw Watch.stop("a specification's value is too large to replay");
        return n.longValue();
    }

    public static double unbounded(double a, char operator, double b) {
        return switch (operator) {
            case '+' -> a + b;
            case '-' -> a - b;
            case '*' -> a * b;
            default -> a / b;
        };
    }

    public static int checked(int a, char operator, int b) {
        Watch.check(exact(a, operator, b).bitLength() < 32);
        return exact(a, operator, b).intValue();
    }

    public static long checked(long a, char operator, long b) {
        Watch.check(exact(a, operator, b).bitLength() < 64);
        return exact(a, operator, b).longValue();
    }

    public static int index(long n) { return n == (int) n ? (int) n : -1; }

    public static <T> T second(Object first, T second) { return second; }
}
