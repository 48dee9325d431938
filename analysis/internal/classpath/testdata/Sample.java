package a;

public class Sample<T> {
    public static final boolean YES = true;
    public static final char LAST = '\uffff';
    public static final int LEAST = Integer.MIN_VALUE;
    public static final long WIDE = -1L << 40;
    public static final float TENTH = 0.1f;
    public static final double HALF = 0.5;
    public static final String TEXT = "a\0\u00e9\ud800";
    public static final Integer BOXED = 1;
    public static int variable = 1;

    public class Inner<U> {
        Inner(long wide, U next) {}
    }

    public enum Colour {
        RED(1) {}, GREEN(2);

        Colour(int code) {}
    }

    public record Pair<A>(A first, int... rest) {}

    public static Sample<String>.Inner<Odd$Name> make(double share, int count) { return null; }
}

class Odd$Name {}
