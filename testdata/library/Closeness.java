public class Closeness {
    //@ ensures Math.close(\result, 1.25, 0.25);
    static double okClose() { return 1; }

    //@ ensures Math.close(\result, 2, 0.25);
    static double badClose() { return 1; }
}
