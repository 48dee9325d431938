import java.io.*;
import java.time.LocalDate;
import java.util.*;

public class Input {
    //@ ensures true;
    static int okParse(String s) { return Integer.parseInt(s); } // CAVEAT "not to throw NumberFormatException"

    //@ ensures true;
    static int okDate(String s) { return LocalDate.parse(s).getYear(); } // CAVEAT "not to throw RuntimeException"

    //@ ensures true;
    static int okScan(Scanner in) { return in.nextInt(); } // CAVEAT "NoSuchElementException or IllegalStateException"

    //@ normal_behavior ensures true;
    static int openScan(Scanner in) { return in.nextInt(); }

    //@ normal_behavior assignable \nothing;
    static int okScanCaught(Scanner in) {
        try { return in.nextInt(); } catch (NoSuchElementException | IllegalStateException e) { return 0; }
    }

    //@ normal_behavior ensures true;
    static boolean okNeverThrows(LocalDate a, LocalDate b) { return a.isAfter(b); }

    //@ normal_behavior ensures true;
    static boolean openNullDate(LocalDate a, /*@ nullable @*/ LocalDate b) { return a.isAfter(b); }

    //@ normal_behavior ensures true;
    static void openCallback(Optional<String> o) { o.ifPresent(s -> s.charAt(0)); }

    //@ ensures \result == 1;
    static int okListKept() {
        Scanner in = new Scanner(System.in);
        List<String> lines = new ArrayList<>();
        lines.add(in.nextLine());
        in.next();
        return lines.size();
    }

    //@ ensures -1 <= \result < 256;
    static int okByte(InputStream in) throws IOException { return in.read(); }

    //@ ensures \result == 1;
    static int openUnchecked(Reader in) throws IOException {
        try { in.read(); return 1; } catch (UncheckedIOException e) { return 2; }
    }

    //@ ensures 0 <= \result;
    static int openEnd(Reader in) throws IOException { return in.read(); }

    //@ ensures true;
    static int openLine(BufferedReader in) throws IOException { return in.readLine().length(); }

    //@ requires buffer.length > 4;
    //@ ensures \result <= 4 && buffer[4] == \old(buffer[4]);
    static int okPart(InputStream in, byte[] buffer) throws IOException { return in.read(buffer, 0, 4); }
}
