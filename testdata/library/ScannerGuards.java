// A Scanner's nextX() cannot fail straight after its hasNextX().
import java.util.*;

public class ScannerGuards {
    static final Scanner KEYS = new Scanner("1");

    //@ normal_behavior ensures true;
    static int okIf(String s) {
        Scanner in = new Scanner(s);
        int n = 0;
        if (in.hasNextInt()) n = in.nextInt();
        in.close();
        return n;
    }

    //@ normal_behavior diverges true;
    static void okLines(String s) {
        Scanner in = new Scanner(s);
        while (in.hasNextLine()) System.out.println("> " + in.nextLine());
    }

    //@ signals_only IllegalStateException;
    static int okEarlyExit(Scanner in) {
        if (!in.hasNextInt()) { return 0; }
        return in.nextInt();
    }

    //@ signals_only IllegalStateException;
    static int okField() { return KEYS.hasNextInt() ? KEYS.nextInt() : 0; }

    //@ normal_behavior ensures true;
    static int openMayBeClosed(Scanner in) { return in.hasNextInt() ? in.nextInt() : 0; }

    //@ normal_behavior ensures true;
    static boolean openClosed(String s) { Scanner in = new Scanner(s); in.close(); return in.hasNext(); }

    //@ normal_behavior ensures true;
    static void openClosedInLoop(String s) {
        Scanner in = new Scanner(s);
        for (int i = 0; i < 2; i++) { in.hasNext(); in.close(); }
    }

    //@ normal_behavior ensures true;
    static boolean openAlias(String s) { Scanner in = new Scanner(s), same = in; same.close(); return in.hasNext(); }

    //@ normal_behavior ensures true;
    static int openOtherGuard(String s) { Scanner in = new Scanner(s); return in.hasNext() ? in.nextInt() : 0; }

    //@ normal_behavior ensures true;
    static void openTwice(String s) { Scanner in = new Scanner(s); if (in.hasNext()) { in.next(); in.next(); } }

    //@ normal_behavior ensures true;
    static void openInLoop(String s) {
        Scanner in = new Scanner(s);
        if (in.hasNext()) for (int i = 0; i < 2; i++) in.next();
    }

    //@ normal_behavior ensures true;
    static void openOtherScanner(String s) {
        Scanner in = new Scanner(s), other = new Scanner("");
        if (in.hasNext()) other.next();
    }

    //@ normal_behavior ensures true;
    static void openSet(Scanner in, Scanner other) {
        try {
            if (in.hasNext()) { in = other; in.next(); }
        } catch (IllegalStateException e) { }
    }

    //@ signals_only IllegalStateException;
    static void openGuardAfter(Scanner in) { do { in.next(); } while (in.hasNext()); }

    //@ signals_only IllegalStateException;
    static void openBreak(Scanner in) { while (!in.hasNext()) { break; } in.next(); }

    //@ normal_behavior ensures true;
    static void openNoExit(String s) { Scanner in = new Scanner(s); if (!in.hasNext()) { s = ""; } in.next(); }
}
