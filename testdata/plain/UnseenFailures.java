// FLAGS --all
import java.util.ArrayList;

// Each of these calls throws, and no obligation says so.
class UnseenFailures {
    static class Counted {
        public int calls;

        @Override
        public int hashCode() {
            return 1 / calls++; // FAILS division
        }
    }

    static class Watched extends ArrayList<String> {
        public int reads;

        @Override
        public String get(int i) {
            reads++;
            return "";
        }
    }

    enum Suit { HEARTS }

    static int okRunsAnOverride() { // CAVEAT "takes `Object.hashCode` not to fail"
        Object counted = new Counted();
        return counted.hashCode();
    }

    static String okMayRunAnOverride(ArrayList<String> list) { // CAVEAT "takes `ArrayList.get` not to fail"
        return list.get(-1);
    }

    static Suit okUnknownName() { // CAVEAT "not to throw IllegalArgumentException"
        return Suit.valueOf("CUPS");
    }

    static void okSuppressesItself(Throwable t) { // CAVEAT "`Throwable.addSuppressed`"
        t.addSuppressed(t);
    }
}
