package runtimecheck;

/** What a watched program calls outside any Activation. */
public class Hook {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    static Monitor monitor;

    public static Activation enter(int site, Object receiver, Object[] arguments) {
        Class<?> caller = STACK.getCallerClass();
        Activation activation = new Activation(monitor);
        monitor.check(() -> activation.enter(monitor.method(site, caller), receiver, arguments));
        return activation;
    }

    public static void initialised() { monitor.initialised(STACK.getCallerClass()); }

    public static void exit(int status) { throw monitor.stop(); }

    // These tell a primitive from its box.
    public static Object value(long n) { return Values.integer(n); }

    public static Object value(float x) { return Values.unboxed(x); }

    public static Object value(double x) { return Values.unboxed(x); }

    public static Object value(Object o) { return o; }
}
