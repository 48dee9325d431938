// UNWATCHED: the JVM does not check the cast.
public class NonNullCast {
    static void badCast(/*@ nullable @*/ String s) {
        String t = (/*@ non_null @*/ String) s;
    }
}
