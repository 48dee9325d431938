import java.math.BigInteger;

public class BigNumbers {
    //@ ensures \result.compareTo(a) > 0 && \result.equals(BigInteger.ONE.add(a));
    static BigInteger okNext(BigInteger a) { return a.add(BigInteger.ONE); }

    //@ ensures \result == (long) a + b;
    static long okSum(int a, int b) { return BigInteger.valueOf(a).add(BigInteger.valueOf(b)).longValueExact(); }

    //@ ensures true;
    static BigInteger badDivide(BigInteger a, BigInteger b) { return a.divide(b); } // FAILS precondition "!= 0"

    //@ ensures 0 <= \result < 10;
    static int okDigit(BigInteger a) { return a.mod(BigInteger.TEN).intValue(); }

    //@ ensures 0 <= \result;
    static int badDigit(long a) { return BigInteger.valueOf(a).remainder(BigInteger.TEN).intValue(); }

    //@ requires 0 <= n;
    //@ ensures \result.signum() > 0;
    static BigInteger okPower(int n) {
        BigInteger power = BigInteger.ONE;
        //@ maintaining 0 <= i <= n && power != null && power.signum() > 0;
        for (int i = 0; i < n; i++) power = power.multiply(BigInteger.TWO);
        return power;
    }

    //@ ensures \result;
    static boolean okConstants() { return Boolean.TRUE && !Boolean.FALSE; }

    //@ ensures false;
    static boolean badConstants() { return Boolean.TRUE && BigInteger.ZERO.signum() == 0; }
}
