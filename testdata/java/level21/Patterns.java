public class Patterns {
    sealed interface Shape permits Circle, Square {}
    record Circle(int r) implements Shape {}
    record Square(int side) implements Shape {}
    record Pair(/*@ nullable @*/ Shape a, /*@ nullable @*/ Object b) {}
    record Box<T>(T item) {}
    record Odd(int n) { public int n() { return 1; } }
    enum Suit { RED, BLACK }
    sealed interface Coin permits Side, Edge {}
    enum Side implements Coin { HEADS, TAILS }
    record Edge() implements Coin {}
    static int calls;

    static boolean count() { calls = calls % 10 + 1; return false; }

    //@ ensures \result == (s instanceof Circle ? 1 : 2);
    static int okExhaustive(Shape s) { return switch (s) { case Circle c -> 1; case Square q -> 2; }; }

    //@ ensures \result == 1;
    static int badExhaustive(Shape s) { return switch (s) { case Circle c -> 1; case Square q -> 2; }; }

    //@ ensures true;
    static int badNullSelector(/*@ nullable @*/ Shape s) { return switch (s) { case Circle c -> 1; default -> 2; }; }

    //@ ensures true;
    static int badNullTotal(/*@ nullable @*/ Object o) { return switch (o) { case Object x -> 1; }; }

    //@ ensures s == null <==> \result == 0;
    static int okCaseNull(/*@ nullable @*/ Shape s) { return switch (s) { case null -> 0; case Circle c -> 1; default -> 2; }; }

    //@ ensures s == null ==> \result == 2;
    static int okNullDefault(/*@ nullable @*/ String s) { return switch (s) { case "a" -> 1; case null, default -> 2; }; }

    //@ ensures \result >= 0;
    static int okGuard(Shape s) { return switch (s) { case Circle(int r) when r > 0 -> r; case Circle c -> 0; case Square q -> 1; }; }

    //@ ensures \result > 0;
    static int badGuard(Shape s) { return switch (s) { case Circle(int r) when r >= 0 -> r; default -> 1; }; }

    //@ ensures true;
    static int badGuardDivides(Shape s) { return switch (s) { case Circle(int r) when 1 / r > 0 -> r; default -> 1; }; }

    //@ ensures calls == 1;
    static void okGuardRunsOnce() { calls = 0; Shape s = new Circle(1); switch (s) { case Square q when count() -> {} case Circle c when count() -> {} default -> {} } }

    //@ ensures \result == 3;
    static int okNested() { Object o = new Pair(new Circle(3), null); return o instanceof Pair(Circle(var r), var b) ? r : 0; }

    //@ ensures !\result;
    static boolean okNullComponent() { return new Pair(null, null) instanceof Pair(Shape a, String b); }

    //@ ensures true;
    static int badTotalComponent(Pair p) { return p instanceof Pair(Shape a, Object b) ? b.hashCode() : 0; }

    //@ ensures true;
    static int badRemainder(Pair p) { return switch (p) { case Pair(Circle c, var b) -> 1; case Pair(Square q, var b) -> 2; }; }

    //@ signals_only \nothing;
    static int openRemainderIsNoNullPointer(Pair p) {
        try { return switch (p) { case Pair(Circle c, var b) -> 1; case Pair(Square q, var b) -> 1; }; }
        catch (NullPointerException e) { return 1; }
    }

    //@ ensures \result == 1;
    static int okAccessor() { return new Odd(5) instanceof Odd(int n) ? n : 0; }

    //@ ensures \result >= 0;
    static int okGeneric(Box<String> b) { return b instanceof Box<String>(var s) && s != null ? s.length() : 0; }

    //@ ensures \result == (c == Side.HEADS ? 1 : c == Side.TAILS ? 2 : 3);
    static int okQualified(Coin c) { return switch (c) { case Side.HEADS -> 1; case Side.TAILS -> 2; case Edge e -> 3; }; }

    //@ ensures \result == (n == 1 ? 0 : n > 5 ? 1 : 2);
    static int okBoxed(Integer n) { return switch (n) { case 1 -> 0; case Integer i when i > 5 -> 1; default -> 2; }; }

    //@ ensures \result == 1 || \result == 2;
    static int okStatement(Shape s) { int r = 0; switch (s) { case Circle c: r = 1; break; case Square q: r = 2; } return r; }

    //@ ensures \result == 1;
    static int badOldStatement(Suit s) { int r = 0; switch (s) { case RED: r = 1; } return r; }

    //@ ensures \result == 2;
    static int okFallsIntoDefault(Object o) { int r = 0; switch (o) { case String s: r = 1; default: r = 2; } return r; }

    //@ ensures \result == 1;
    static int badNullInEnum(/*@ nullable @*/ Suit s) { return switch (s) { case RED, BLACK -> 1; case null -> 0; }; }

    //@ requires o instanceof Circle(int r) && r > 0;
    //@ ensures \result > 0;
    static int okInAnnotation(Object o) { return ((Circle) o).r(); }

    //@ ensures \result >= 0;
    static int okFlowScope(Object o) { if (!(o instanceof int[] a)) return 0; return a.length; }

    //@ ensures \result == 0;
    static int badLoopBinding(Object o) {
        int n = 0;
        while (!(o instanceof Circle(int r))) o = new Circle(1);
        return r;
    }

    //@ ensures \result == 1;
    static int okUnnamed(Pair p) { return switch (p) { case Pair(Circle _, _), Pair(Square _, _) -> 1; default -> 1; }; }

    //@ ensures \result == 2;
    static int okYieldThroughFinally(Object o) {
        return switch (o) { default -> { try { yield 1; } finally { yield 2; } } };
    }

    //@ ensures \result == 1;
    static int okInnerSwitchStatement(Object o, int k) {
        return switch (o) { case String s -> switch (k) { case 0 -> 1; default -> 1; }; default -> { switch (k) { case 1 -> calls = 0; default -> {} } yield 1; } };
    }
}
