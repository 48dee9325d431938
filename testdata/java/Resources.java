import java.io.*;
import java.util.*;

public class Resources {
    static int log;

    static final class Door implements AutoCloseable {
        final int id;
        Door(int id) { this.id = id; }
        public void close() { log = log % 100 * 10 + id; }
    }

    static final class Jammed implements AutoCloseable {
        public void close() { throw new IllegalStateException(); }
    }

    static Door refuse() { throw new IllegalArgumentException(); }

    //@ ensures log == 21;
    static void okOrder() { log = 0; try (Door a = new Door(1); Door b = new Door(2)) {} }

    //@ ensures log == 12;
    static void badOrder() { log = 0; try (Door a = new Door(1); Door b = new Door(2)) {} }

    //@ ensures \result == 0 && log == 1;
    static int okAfterReturn() { log = 0; try (Door a = new Door(1)) { return log; } }

    //@ ensures log == 0;
    static void okNull() { log = 0; try (Door a = null) {} }

    //@ ensures log == 1;
    static void okExisting() { log = 0; Door a = new Door(1); try (a) {} }

    //@ ensures \result == 1;
    static int okSecondFails() {
        log = 0;
        try (Door a = new Door(1); Door b = refuse()) { return 5; } catch (IllegalArgumentException e) { return log; }
    }

    //@ ensures \result == 1;
    static int okSuppressed() {
        try (Jammed j = new Jammed()) { throw new IllegalArgumentException(); }
        catch (IllegalArgumentException e) { return 1; }
        catch (IllegalStateException e) { return 2; }
    }

    //@ ensures \result == 1;
    static int badCloseThrows() { try (Jammed j = new Jammed()) { return 1; } catch (IllegalStateException e) { return 2; } }

    //@ ensures \result == 1;
    static int okInLoop() {
        int caught = 0;
        //@ maintaining 0 <= i <= 2 && caught == (i == 2 ? 1 : 0);
        for (int i = 0; i < 2; i++) {
            try (Jammed j = new Jammed()) { if (i == 0) throw new IllegalArgumentException(); }
            catch (IllegalArgumentException e) {}
            catch (IllegalStateException e) { caught++; }
        }
        return caught;
    }

    //@ ensures \result >= -1;
    static int okReader(String path) throws IOException {
        try (BufferedReader in = new BufferedReader(new FileReader(path))) {
            String line = in.readLine();
            return line == null ? -1 : line.length();
        }
    }

    //@ ensures true;
    static int openEndOfFile(BufferedReader in) throws IOException { try (in) { return in.readLine().length(); } }

    //@ ensures \result == 1;
    static int openUnknownClose(AutoCloseable c) { try (c) { return 1; } catch (Exception e) { return 2; } }

    //@ ensures \result == 1;
    static int openLibraryError(Reader r) throws IOException { try { r.read(); return 1; } catch (Error e) { return 2; } }

    //@ ensures \result == 4;
    static int okTextBlock() {
        return """
            a\
             b
            """.length();
    }

    //@ ensures \result;
    static boolean okTextBlockInterned() {
        return "a\n b \"" == """
            a   
             b\s\"""";
    }

    //@ ensures \result == 3;
    static int okBoxes() { Integer n = 1; n += 1; n++; return n; }

    //@ ensures true;
    static void badNullBox() { Integer n = null; n += 1; }

    //@ ensures \result == 'b';
    static char okCharacter() { Character c = 'a'; c++; return c; }

    //@ ensures true;
    static void badBoxOverflow(Integer n) { n++; }

    //@ ensures \result == 1;
    static int okBoxUnshared() { Integer a = 1, b = a; a++; return b; }

    //@ ensures \result == 1;
    static int openAssertionsOff() { int n = 0; assert ++n > 0; return n; }

    //@ ensures \result == 0;
    static int badAssertionsOn() { int n = 0; assert ++n > 0; return n; }

    //@ ensures \result <= 1;
    static int okAssertionsEither() { int n = 0; assert ++n > 0; return n; }

    static final class Countdown implements Iterable<Integer> {
        int left = 3;
        public Iterator<Integer> iterator() {
            return new Iterator<>() {
                public boolean hasNext() { return left > 0; }
                public Integer next() { left--; return null; }
            };
        }
    }

    //@ ensures c.left == \old(c.left);
    static void openIteratorWrites(Countdown c) { for (Integer i : c) {} }

    //@ ensures true;
    static void openNullElement(Countdown c) { for (int i : c) {} }

    //@ ensures log == \old(log);
    static void okIteratorLeavesRest(Countdown c) { for (Integer i : c) {} }

    //@ ensures \result >= 0;
    static int okPath(java.nio.file.Path path) {
        int n = 0;
        //@ maintaining n >= 0;
        for (var part : path) n = 1;
        return n;
    }

    //@ ensures \result == 0;
    static int openIterableRemoves(List<String> words, Iterable<String> other) {
        int before = words.size();
        for (String w : other) words.clear();
        return before - words.size();
    }
}
