import java.util.*;

class Scopes {
    interface Task { int run(); }
    sealed interface Shape<T> {}
    record Box<T>(T held, int size) implements Shape<T> {}
    enum Suit implements Shape<String> { CLUBS, HEARTS }
    class Inner {}
    String s;
    int run;

    int captures(int a, int b, int c) {
        class Local { int get() { return a + run; } } // IS «run» "int, field of Scopes, in Scopes"
        Task made = () -> new Local().get() + b; // IS «() -> new Local().get() + b» "Scopes.Task, as run, with b a"
        Task nested = () -> { int own = 1; Task inner = () -> own + c; return own; }; // SEES «own + c» "a b c made nested own inner"
        Task bound = made::run; // IS «made::run» "Scopes.Task, as run, with the receiver"
        Task self = () -> this.hashCode(); // IS «this» "Scopes, in Scopes"
        new Inner(); // IS «new Inner()» "Scopes.Inner, in Scopes, by Scopes.Inner.Inner()"
        return new Local() { int run; int get() { return run + c; } }.get(); // IS «run» "int, field of Scopes.new Scopes.Local, in Scopes.new Scopes.Local"
    }

    static void noInstance() {
        new Inner(); // WRONG "needs an instance"
    }

    int patterns(Object o, Shape<Integer> shape, Shape<String> card) {
        if (o instanceof Integer s && s > 0) return s; // IS «s» "Integer to int"
        s.length(); // IS «s» "String, field of Scopes, in Scopes"
        if (shape instanceof Box(var held, int size)) return held; // IS «held» "Integer to int"
        switch (card) {
            case Suit.CLUBS -> {} // IS «Suit.CLUBS» "Scopes.Suit, field of Scopes.Suit"
            case Box(String s, var n) when s.length() > n -> {} // IS «s» "String" SEES «{}» "o shape card s n"
            case null, default -> {} // SEES «{}» "o shape card"
        }
        while (!(o instanceof Long s)) { if (o == null) break; }
        s.length(); // IS «s» "String, field of Scopes, in Scopes"
        if (!(o instanceof Byte s)) throw new Error();
        return s; // IS «s» "Byte to int"
    }

    void conversions(Integer boxed, char c, List<Short> shorts, Suit suit) {
        boxed += c; // IS «boxed» "Integer to int" IS «c» "char to int"
        c <<= 2L; // IS «c» "char to int" IS «2L» "long = 2"
        Byte small = (1); // IS «(1)» "int = 1 to Byte" IS «1» "int = 1"
        s += c; // IS «c» "char"
        double d = c > 0 ? boxed : 1L; // IS «boxed» "Integer to long" IS «c > 0 ? boxed : 1L» "long to double"
        for (long each : shorts) d += each; // IS «each» "long to double"
        switch (boxed) { case 'a': } // IS «boxed» "Integer to int" IS «'a'» "char = 97 to int"
        switch (suit) { case HEARTS: } // IS «HEARTS» "Scopes.Suit, field of Scopes.Suit"
        Suit.valueOf("").ordinal(); // IS «Suit.valueOf("")» "Scopes.Suit"
        List<String> list = new ArrayList<>(); // IS «new ArrayList<>()» "ArrayList<String> to List<String>, by ArrayList.ArrayList()"
        s = "" + Math.PI; // IS «"" + Math.PI» "String"
    }
}
